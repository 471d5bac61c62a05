title: "Figure 2: Algorithm 2 on four-fare case 7"
{% with set = "four-fare", case = "case-7", table = 8 %}{% include "parts/curve.yaml" %}{% endwith %}
