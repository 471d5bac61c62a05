{% set learners = reported | selectattr("loss") | list %}
{% if learners %}
- title: "{{ titled('Learners') }}"
  columns: [Method, Runs, Optimal, Median loss, Worst loss, Estimated gain, Diverged]
  rows:
  {% for method in learners %}
    {% set loss = method.loss %}
    - ["{{ method.name }}", "{{ loss.runs }}", "{{ loss.share_zero | percent(0) }}", "{{ loss.median | digits(4) }}", "{{ loss.max | digits(4) }}",
       "{{ method.gains[0] | digits(4) if method.gains }}", "{{ method.diverged or '' }}"]
  {% endfor %}
  caption: >-
    Loss: the most {{ "gain" if case.discount is none else "value" }} that a run's policy gives up against the optimum, from any state, computed exactly.
{% endif %}
