title: "Table 8: Algorithm 2 and EMSR-b, four fares"
{% with set = "four-fare" %}{% include "parts/revenue.yaml" %}{% endwith %}
