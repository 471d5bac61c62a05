title: "Table C: improvement over demand-weighted EMSR-b, in percent"
{% with baseline = "fair-emsr-b" %}{% include "parts/paired.yaml" %}{% endwith %}
