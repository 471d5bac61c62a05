title: "Table 7: EMSR-b booking limits, six fares"
{% with set = "six-fare" %}{% include "parts/limits.yaml" %}{% endwith %}
