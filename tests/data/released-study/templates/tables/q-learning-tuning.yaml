{% from "parts/names.txt" import number %}
{% set tuning = experiment("q-learning-tuning") %}
title: "Table F: tuning Q-learning"
caption: "Revenue in dollars a day on validation flights of four-fare cases, as the mean over {{ tuning.runs }} seeds. The setting with
  the highest sum is the default, and is used on all twenty cases."
columns: [α, ε, {% for case in tuning.cases %}"Case {{ number(case) }}", {% endfor %}]
rows:
{% for method in tuning.cases[0].methods %}
  - - "{{ method.parameters.alpha }}"
    - "{{ method.parameters.epsilon }}"
  {% for case in tuning.cases %}
    - "{{ result('q-learning-tuning', case.name, method.name, metric='validation_revenue_per_day').mean | fixed(2) }}"
  {% endfor %}
{% endfor %}
