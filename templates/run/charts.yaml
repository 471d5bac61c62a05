{# The figures of one case, each under the word for its file name. More than 40 methods, or 7 curves, would be unreadable. #}
{% macro chart(subject, title, caption="") %}
{% set title = title if case.name == "default" else title ~ ": " ~ case.name %}
{{ subject }}:
  title: "{{ title }}"
  caption: "{{ caption }}"
  panels:
    - title: "{{ title }}"
{{ caller() }}
{% endmacro %}
{% set scored = (reported | selectattr("revenue") | rejectattr("diverged") | list)[:40] %}
{% if scored %}
{% set days = case.horizon if case.has_history else 1 %}
{% call chart("revenue", "Revenue on the history" if case.has_history else "Revenue on the test flights") %}
      x: {label: Revenue a {{ "departure" if case.has_history else "day" }}}
      y: {names: {{ scored | map(attribute="name") }}}
      series:
        - label: Mean, with its 95% interval
          kind: dots
          points:
  {% for revenue in scored | map(attribute="revenue") %}
            - {{ [loop.index, days * revenue.mean, days * (revenue.mean - (revenue.half or 0)), days * (revenue.mean + (revenue.half or 0))] }}
  {% endfor %}
  {% if case.reference and not case.has_history %}
        - {label: Upper bound, kind: rule, style: 2, points: {{ [[case.reference.upper_bound]] }}}
  {% endif %}
{% endcall %}
{% include "run/flight-charts.yaml" %}
{% endif %}
{% set losing = (reported | selectattr("loss") | list)[:40] %}
{% if losing %}
{% call chart("loss", "What each learner gives up") %}
      x: {label: Loss against the optimum}
      y: {names: {{ losing | map(attribute="name") }}}
      series:
        - label: Median, and best to worst run
          kind: dots
          points:
  {% for loss in losing | map(attribute="loss") %}
            - {{ [loop.index, loss.median, loss.min, loss.max] }}
  {% endfor %}
        - {label: Optimum, kind: rule, style: 2, points: [[0]]}
{% endcall %}
{% endif %}
{% set assessed = losing | rejectattr("diverged") | list %}
{% if assessed %}
{% call chart("scores", "The score of each seed") %}
      x: {label: "Score: 1 is optimal, and 0 is acting at random"}
      y: {names: {{ assessed | map(attribute="name") }}}
      series:
        - {label: Optimum, kind: rule, style: 2, points: [[1]]}
        - label: A seed
          kind: cloud
          points:
  {% for method in assessed %}
    {% set position = loop.index %}
    {% for score in method.agreement.scores[:200] %}
            - {{ [position - 0.25 + 0.5 * loop.index / (loop.length + 1), score] }}
    {% endfor %}
  {% endfor %}
{% endcall %}
{% endif %}
{% if is_large and optimal_points %}
{% call chart("values", "The optimal value of each state") %}
      x: {label: "State, in the order of the file"}
      y: {label: "{{ 'Relative value' if case.discount is none else 'Value' }}"}
      series: [{kind: cloud, points: {{ optimal_points }}}]
{% endcall %}
{% set drawn = (assessed | selectattr("agreement.values") | list)[:4] %}
{% if drawn and case.discount is not none %}
{% call chart("estimates", "Learnt against optimal values") %}
      x: {label: Optimal value}
      y: {label: "The learner's mean estimate"}
      series:
  {% set values = optimal_points | map(attribute=1) | list %}
        - {label: Equal, kind: line, style: 2, points: {{ [[values | min] * 2, [values | max] * 2] }}}
  {% for method in drawn %}
        - {label: "{{ method.name }}", kind: cloud, style: {{ [0, 1, 3, 4][loop.index0] }}, points: {{ method.agreement["values"] }}}
  {% endfor %}
{% endcall %}
{% endif %}
{% if drawn | selectattr("agreement.departures") | list %}
{% call chart("departures", "Where the policies differ from the optimum") %}
      x: {label: "State, in the order of the file", from: 0, to: {{ case.labels | length + 1 }}}
      y: {label: Runs whose action is not optimal (%), from: 0, to: 104}
      series:
  {% for method in drawn %}
        - {label: "{{ method.name }}", kind: cloud, style: {{ [0, 1, 3, 4][loop.index0] }}, points: {{ method.agreement.departures }}}
  {% endfor %}
{% endcall %}
{% endif %}
{% elif case.reference and case.reference["values"] %}
{% set named = case.labels and ((case.labels | map("length") | max) + 2) * (case.labels | length) <= 90 %}
{# Relative values have an arbitrary zero, so a learner's cannot be set beside the optimum's. #}
{% set learners = [] if case.discount is none else (reported | selectattr("learns") | rejectattr("diverged") | list)[:6] %}
{% call chart("values", "The value of each state") %}
      x: {label: State, names: {{ case.labels if named else [] }}}
      y: {label: "{{ 'Relative value' if case.discount is none else 'Value (a learner\'s: mean estimate)' }}"}
      series:
  {% for method in [case.reference] + learners %}
        - label: "{{ 'Optimum' if loop.first else method.name }}"
          kind: {{ "dots" if named else "line" }}
          style: {{ loop.index0 }}
          points: [{% for value in method["values"] %}{{ [loop.index, value] }}, {% endfor %}]
  {% endfor %}
{% endcall %}
{% endif %}
{% set curved = (reported | selectattr("curve") | list)[:7] %}
{% if curved %}
{% call chart("curves", "Learning curves, as the median over runs") %}
      x: {label: Iterations (thousands)}
      y: {label: Average reward ρ per unit time}
      series:
  {% for method in curved %}
        - {label: "{{ method.name }}", kind: line, style: {{ loop.index0 }}, points: {{ method.curve }}}
  {% endfor %}
{% endcall %}
{% endif %}
