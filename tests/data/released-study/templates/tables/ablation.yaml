{% from "parts/names.txt" import ablation, number, of_bound %}
{% set cases = experiment("ablation").cases %}
title: "Table D: which change to Algorithm 2 brings the gain"
caption: "Percent of the upper bound with four fares, over {{ experiment('ablation').runs }} seeds. A row that starts with dots
  changes the nearest row above it that does not; in the second group the changes add up."
groups: [{name: "", span: 1}, {% for case in cases %}{name: "Case {{ number(case) }}", span: 3}, {% endfor %}]
columns: [Learner, {% for case in cases %}Worst, Median, Best, {% endfor %}]
rows:
{% for method, label in ablation | items %}
  - - "{{ label }}"
  {% for case in cases %}
    {% set share = result("ablation", case.name, method, share_of=of_bound["four-fare"]) %}
    {% for value in [share.min, share.median, share.max] %}
    - "{{ value | fixed(2) }}"
    {% endfor %}
  {% endfor %}
{% endfor %}
