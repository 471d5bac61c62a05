title: "Table 6: EMSR-b booking limits, four fares"
{% with set = "four-fare" %}{% include "parts/limits.yaml" %}{% endwith %}
