{% from "parts/names.txt" import explorers, number %}
{% set cases = experiment("small-mdps").cases %}
title: "Table E: exploration on the small MDPs"
caption: "By case: the percentage of seeds that end with the optimal policy; and in the median seed, the visits to the least-tried
  action and the largest |P| at any step. Q-learning is ε-greedy, and has no actor."
groups:
  - {name: "", span: 1}
{% for name in ["Optimal (%)", "Fewest visits", "Largest |P|"] %}
  - {name: "{{ name }}", span: {{ cases | length }}}
{% endfor %}
columns: [Learner, {% for _ in range(3) %}{% for case in cases %}"{{ number(case) }}", {% endfor %}{% endfor %}]
rows:
{% for one in explorers + [{"label": "Q-learning", "experiment": "exploration", "method": "q-learning"}] %}
  - - "{{ one.label }}"
  {% for case in cases %}
    - "{{ result(one.experiment, case.name, one.method, metric='loss').share_zero | percent(0) | trim('%') }}"
  {% endfor %}
  {% for metric in ["min_visits", "max_abs_actor"] %}
    {% for case in cases %}
      {% set absent = metric == "max_abs_actor" and one.method == "q-learning" %}
    - "{{ (none if absent else result(one.experiment, case.name, one.method, metric=metric).median) | fixed(0) }}"
    {% endfor %}
  {% endfor %}
{% endfor %}
