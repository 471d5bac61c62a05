{% macro shown(score) %}{{ score | digits(4) if kind == "mdp" or score | abs < 0.1 else score | fixed(2) }}{% endmacro %}
{% set winner = case.methods | selectattr("name", "eq", sweep.ranking[0][0]) | first if sweep.ranking else none %}
- title: "{{ titled('Sweep of') }} {{ sweep.name }}"
  columns: [Setting, Rank, {{ "Validation revenue a day" if kind != "mdp" else "Mean score" if case.optimum and case.optimum.from_start is not none else "Mean loss" }}]
  rows:
  {% for name, score in sweep.ranking %}
    - ["{{ name }}", {% if case.methods | selectattr("name", "eq", name) | selectattr("diverged") | list %}"", diverged{% else %}"{{ loop.index }}", "{{ shown(score) }}"{% endif %}]
  {% endfor %}
  {% if not winner %}
  caption: "Not ranked, since choosing on test flights flatters the winner: set evaluation.validation_flights."
  {% elif winner.diverged %}
  caption: There is no winner, as every setting diverged.
  {% elif winner.revenue %}
  caption: "The winner on validation flights, {{ winner.name }}, earns {{ shown(winner.revenue.mean) }}
    {%- if winner.revenue.half is not none %} ± {{ shown(winner.revenue.half) }}{% endif %} a day on the test flights."
  {% elif sweep.ranking | length > 1 and sweep.ranking[1][1] == sweep.ranking[0][1] %}
  caption: The first settings tie.
  {% else %}
  caption: "The winner is {{ winner.name }}."
  {% endif %}
