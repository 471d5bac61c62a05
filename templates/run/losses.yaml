{% set learners = reported | selectattr("loss") | list %}
{% set is_vacuous = case.optimum and case.optimum.gain_is_vacuous %}
{% if learners %}
- title: "{{ titled('Learners') }}"
  columns: [Method, Runs, Optimal, Median loss, Worst loss, Median score, Worst score, Estimated gain, Diverged]
  rows:
  {% for method in learners %}
    {% set loss = method.loss %}
    - ["{{ method.name }}", "{{ loss.runs }}", "{{ loss.share_zero | percent(0) if not is_vacuous }}", "{{ loss.median | digits(4) }}", "{{ loss.max | digits(4) }}",
       {% for score in [method.score.median, method.score.min] %}"{{ score | fixed(4) if not is_vacuous }}", {% endfor +%}
       "{{ method.gains[0] | digits(4) if method.gains }}", "{{ method.diverged or '' }}"]
  {% endfor %}
  caption: >-
    Loss: the most {{ "gain" if case.discount is none else "value" }} that a run's policy gives up against the optimum, from any state.
    Score: 1 is optimal and 0 is acting at random, from {{ "all states" if not case.optimum or case.optimum.from_start is none else "the start" }}. Both are exact.
{% endif %}
