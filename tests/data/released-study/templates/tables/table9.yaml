title: "Table 9: Algorithm 2 and EMSR-b, six fares"
{% with set = "six-fare" %}{% include "parts/revenue.yaml" %}{% endwith %}
