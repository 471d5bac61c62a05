{% from "parts/names.txt" import explorers, number %}
title: "Figure D: the actor's magnitude, and exploration, under Eqs. 3, 5 and 6"
caption: "On the small MDPs. A dot is the median seed, and its line the central 90% of seeds. An action that was never tried is drawn at the left edge."
panels:
{% for metric, label in [["max_abs_actor", "Largest |P| at any step"], ["min_visits", "Visits to the least-tried action"]] %}
  - x: {label: "{{ label }}", log: true}
    y: {names: [{% for one in explorers %}"{{ one.label }}", {% endfor %}]}
    series:
  {% for case in experiment("small-mdps").cases %}
      - label: "Case {{ number(case) }}"
        kind: dots
        style: {{ loop.index0 }}
        points:
    {% for one in explorers %}
      {% set sample = result(one.experiment, case.name, one.method, metric=metric) %}
          - {{ [loop.index, sample.median, sample.q05, sample.q95] }}
    {% endfor %}
  {% endfor %}
{% endfor %}
