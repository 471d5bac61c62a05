{% set bound = case.reference.upper_bound if case.reference else none %}
{% set scored = reported | selectattr("revenue") | list %}
{% set days = case.horizon if case.has_history else 1 %}
{% macro money(value) %}{{ (value * days) | digits(3) if (value * days if bound is none else bound) | abs < 1 else (value * days) | fixed(2) }}{% endmacro %}
{% if scored or bound is not none %}
- title: "{{ titled('Revenue') }}"
  columns: [Method, {{ "Revenue a departure, Of hindsight" if case.has_history else "Revenue a day, Of bound" }}, Load, Bumped, Runs, Worst to best, Chosen run]
  rows:
  {% for method in scored %}
    {% set revenue = method.revenue %}
    {% if method.diverged %}
    - ["{{ method.name }}", "diverged in {{ method.diverged | counted('run') }}", "", "", "", "{{ revenue.runs }}", "", ""]
    {% continue %}
    {% endif %}
    {% set share = method.share_of_hindsight if case.has_history else method.share_of_bound %}
    - - "{{ method.name }}"
      - "{{ money(revenue.mean) }}{% if revenue.half is not none %} ± {{ money(revenue.half) }}{% endif %}"
      - "{% if share is not none %}{{ share | percent(1) }}{% if method.share_half %} ± {{ (100 * method.share_half) | fixed(1 if method.share_half >= 0.0005 else 2) }}{% endif %}{% endif %}"
      - "{{ (100 * method.load_factor) | fixed(1) }}%"
      - "{{ method.bumped | fixed(2) }}"
      - "{{ revenue.runs if method.learns }}"
      - "{% if revenue.runs > 1 %}{{ money(revenue.min) }} to {{ money(revenue.max) }}{% endif %}"
      - "{% if revenue.runs > 1 and method.validation is not none %}{{ money(revenue.chosen.mean) }} (run {{ revenue.chosen.run }}){% endif %}"
  {% endfor %}
  {% if bound is not none %}
    - [(upper bound), "{{ money(bound) }}", "", "", "", "", "", ""]
  {% elif case.reference and case.reference.revenue and not scored | selectattr("algorithm", "eq", "hindsight") | list %}
    - [(hindsight), "{{ money(case.reference.revenue.mean) }}", "", "", "", "", "", ""]
  {% endif %}
  caption: >-
    Means over runs and {{ test_flights[0] | counted("departure") if case.has_history else test_flights[0] ~ " × " ~ test_flights[1] ~ " test flights" }}, ± a 95% interval. Load: seats filled. Bumped: passengers a flight.
  {% if case.has_history or scored | selectattr("algorithm", "eq", "hindsight") | list %}
    Hindsight knows each flight in advance, so no policy can match it.
  {% endif %}
  {% if scored | rejectattr("algorithm", "eq", "hindsight") | map(attribute="share_of_bound") | reject("none") | select("gt", 1) | list %}
    A share above 100% is the luck of these flights; more of them will remove it.
  {% endif %}
  {% if scored | rejectattr("validation", "none") | selectattr("revenue.runs", "gt", 1) | list %}
    The chosen run is the best on validation flights.
  {% endif %}
  {% if case.has_demand_sd %}
    Only normal EMSR reads demand_sd: simulated arrivals stay Poisson.
  {% endif %}
{% endif %}
{% set outside = scored | selectattr("algorithm", "eq", "python") | list %}
{% if outside %}
- title: "{{ titled('Policies from Python') }}"
  columns: [Method, Functions]
  align: ll
  rows:
  {% for method in outside %}
    - ["{{ method.name }}", "{{ (method.functions | unique | list)[:4] | join(', ') }}"]
  {% endfor %}
  caption: They were scored afresh, on the same flights. Their code and training are not recorded, so bac alone cannot repeat these rows.
{% endif %}
