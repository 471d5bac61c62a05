{% from "parts/names.txt" import number, listed %}
title: "Table 4: the fares"
caption: "In dollars, from the cheapest class to the dearest."
columns: [Case, Four-fare system, Six-fare system]
align: lll
rows:
{% for four, six in experiment("four-fare").cases | zip(experiment("six-fare").cases) %}
  - ["{{ number(four) }}", "{{ listed(four.problem.fares) }}", "{{ listed(six.problem.fares) }}"]
{% endfor %}
