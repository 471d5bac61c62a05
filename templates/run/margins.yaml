{% if case.standings and case.standings.margins | length > 1 %}
- title: "{{ titled('Against the baseline') }}, {{ case.standings.baseline }}"
  columns: [Method, "More {{ 'a departure' if case.has_history else 'a flight' }}", Relative, Interval, Finding]
  align: lrrll
  rows:
  {% for one in case.standings.margins %}
    - - "{{ one.method }}"
      - "{{ (one.change * case.horizon) | signed(3) }}"
      - "{% if one.relative is not none %}{{ (100 * one.relative) | signed(2) }}%{% endif %}"
      - "{% if one.half %}{{ ((one.change - one.half) * case.horizon) | signed(3) }} to {{ ((one.change + one.half) * case.horizon) | signed(3) }}{% endif %}"
      - "{{ 'noise unknown' if one.half is none else 'identical' if one.half == 0 and one.change == 0
        else 'within noise' if one.change | abs <= one.half else 'better' if one.change > 0 else 'worse' }}"
  {% endfor %}
  caption: "Paired over {{ 'departures' if case.has_history else 'the same flights' }}. The intervals hold together at 95%."
{% endif %}
