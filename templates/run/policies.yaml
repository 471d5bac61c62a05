{% set exact = case.methods | rejectattr("error_bound", "none") | first | default(case.reference) %}
{% set learners = reported | selectattr("learns") | list %}
{# What the solver cannot tell from zero is shown as zero. #}
{% set dust = exact.error_bound if exact and not exact.limited_by_rounding else 0 %}
{% macro number(value) %}{{ (0 if value | abs <= dust else value) | digits(7) }}{% endmacro %}
{% set optimum = case.optimum or {"ties": {}, "terminal": [], "from_start": none, "gain_is_vacuous": false} %}
{% set shown = case.labels[:5] if is_large else case.labels %}
{% if case.labels %}
- title: "{{ titled('Policies') }}"
  columns: [State, Optimal action, {{ "Relative" if case.discount is none else "Optimal" }} value, Gain, {% for learner in learners %}"{{ learner.name }}", {% endfor %}]
  align: llrr{{ "l" * learners | length }}
  rows:
  {% for label in shown %}
    {% set state = loop.index0 %}
    {% set is_idle = loop.index in optimum.terminal or (exact and exact["values"][state] < -1e300) %}
    - ["{{ label }}", "{{ '–' if is_idle else optimum.ties[loop.index] | join(' or ') if loop.index in optimum.ties else exact.policy[state][0] if exact }}", "{{ number(exact['values'][state]) if exact }}",
       "{{ number(exact.gains[state]) if exact and exact.gains | length > 1 }}",
       {% for learner in learners %}"{% if learner.policy and not is_idle %}{{ learner.policy[state][0] }} ({{ learner.policy[state][1] | percent(0) }}){% endif %}", {% endfor %}]
  {% endfor %}
  caption: >-
  {% if is_large %}
    These are the first of {{ case.labels | length }} states: the report has pictures of them all, and `bac export` their numbers.
  {% endif %}
  {% if optimum.from_start is not none and case.discount is not none %}
    From the start, the optimal value is {{ number(optimum.from_start) }}.
  {% endif %}
  {% if optimum.gain_is_vacuous %}
    The gain is 0 for every policy that reaches an absorbing state, so it cannot tell them apart: for the total reward of an episode, set `discount: 1`.
  {% elif exact and exact.gains | length == 1 %}
    The optimal gain is {{ exact.gains[0] | digits(7) }} per unit time.
  {% elif exact and exact.gains %}
    The optimal gain differs by state.
  {% endif %}
  {% if exact and exact.limited_by_rounding %}
    At this scale, rounding limits the guaranteed accuracy to {{ exact.error_bound | digits(2) }}.
  {% elif exact and is_large %}
    The error is at most {{ exact.error_bound | digits(2) }}.
  {% endif %}
  {% if learners %}
    For a learner: its commonest action, and the share of runs that take it.
  {% endif %}
{% endif %}
