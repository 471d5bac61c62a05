{# Causes first, then results, then verdicts. #}
{% from "diff/words.txt" import headings %}
{# A table of the first `most` items, which says how many it leaves out. The body gives an item's row. #}
{% macro listing(title, columns, align, items, most) %}
{% if items %}
- title: "{{ title }}"
  columns: {{ columns }}
  align: {{ align }}
  {% if not all and items | length > most %}
  caption: And {{ items | length - most }} more; --all lists them.
  {% endif %}
  rows:
  {% for item in (items if all else items[:most]) %}
    - [{{ caller(item) }}]
  {% endfor %}
{% endif %}
{% endmacro %}
{% call(input) listing("Inputs that changed", ["Experiment", "Cases", "Key", "Old", "New"], "lllll", inputs, 30) -%}
  "{{ input.experiment }}", "{{ input.cases | length | counted('case') if input.cases | length > 3 else input.cases | join(', ') }}",
      "{{ input.key }}", "{{ input.old }}", "{{ input.new }}"
{%- endcall %}
{% call(file) listing("Code that changed", ["File"], "l", code, 30) %}"{{ file }}"{% endcall %}
{% for status, heading in headings | items %}
{% call(result) listing(heading, ["Experiment/case/method", "Result", "Old", "New", "Change", "Interval", "Note"], "llrrrll",
  results | selectattr("status", "eq", status) | list, 25 if status == "significant" else 10) -%}
  {% set digits = result.old | digits_apart(result.new) -%}
  "{{ result.experiment }}/{{ result.case }}/{{ result.method }}", "{{ result.metric }}{% if result.index %} ({{ result.index }}){% endif %}",
      {% for value in [result.old, result.new] %}"{{ value | digits(digits) if value is not none }}", {% endfor +%}
      "{% if result.change == 0 %}same mean{% elif result.change is not none %}{{ result.change | signed(3) }}
      {%- if result.relative is not none %} ({{ (100 * result.relative) | signed(2) }}%){% endif %}{% endif %}",
      "{% if result.interval %}{{ result.interval[0] | signed(3) }} to {{ result.interval[1] | signed(3) }}, {{ 'paired' if result.paired else 'unpaired' }}{% endif %}",
      "{{ result.note or '' }}"
{%- endcall %}
{% endfor %}
{% call(flip) listing("Verdicts that flipped", ["Id", "Old", "New"], "lll", verdicts, 30) %}"{{ flip.id }}", "{{ flip.old }}", "{{ flip.new }}"{% endcall %}
