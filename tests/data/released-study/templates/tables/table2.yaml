title: "Table 2: the actor under Eq. 6"
{% with method = "bounded", decimals = 3 %}{% include "parts/actor.yaml" %}{% endwith %}
