{% set exact = case.methods | rejectattr("error_bound", "none") | first | default(case.reference) %}
{% set learners = reported | selectattr("learns") | list %}
{# What the solver cannot tell from zero is shown as zero. #}
{% set dust = exact.error_bound if exact and not exact.limited_by_rounding else 0 %}
{% macro number(value) %}{{ (0 if value | abs <= dust else value) | digits(7) }}{% endmacro %}
{% if case.labels %}
- title: "{{ titled('Policies') }}"
  columns: [State, Optimal action, {{ "Relative" if case.discount is none else "Optimal" }} value, Gain, {% for learner in learners %}"{{ learner.name }}", {% endfor %}]
  align: llrr{{ "l" * learners | length }}
  rows:
  {% for label in case.labels %}
    {% set state = loop.index0 %}
    - ["{{ label }}", "{{ exact.policy[state][0] if exact }}", "{{ number(exact['values'][state]) if exact }}",
       "{{ number(exact.gains[state]) if exact and exact.gains | length > 1 }}",
       {% for learner in learners %}"{% if learner.policy %}{{ learner.policy[state][0] }} ({{ learner.policy[state][1] | percent(0) }}){% endif %}", {% endfor %}]
  {% endfor %}
  caption: >-
  {% if exact and exact.gains | length == 1 %}
    The optimal gain is {{ exact.gains[0] | digits(7) }} per unit time.
  {% elif exact and exact.gains %}
    The optimal gain differs by state.
  {% endif %}
  {% if exact and exact.limited_by_rounding %}
    At this scale, rounding limits the guaranteed accuracy to {{ exact.error_bound | digits(2) }}.
  {% endif %}
  {% if learners %}
    For a learner: its commonest action, and the share of runs that take it.
  {% endif %}
{% endif %}
