title: "Table N: tuning the three actors"
{% with name = "actor-tuning" %}{% include "parts/tuning.yaml" %}{% endwith %}
