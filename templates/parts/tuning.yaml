{% from "parts/names.txt" import number %}
{% set tuning = experiment(name) %}
caption: "Revenue in dollars a day on validation flights of four-fare cases, as the mean over {{ tuning.runs }} seeds. Of each sweep, the study uses
  the setting with the highest sum."
columns: [Setting, {% for case in tuning.cases %}"Case {{ number(case) }}", {% endfor %}]
rows:
{% for method in tuning.cases[0].methods %}
  - - "{{ method.name }}"
  {% for case in tuning.cases %}
    - "{{ result(name, case.name, method.name, metric='validation_revenue_per_day').mean | fixed(2) }}"
  {% endfor %}
{% endfor %}
