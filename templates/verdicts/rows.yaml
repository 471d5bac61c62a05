{% macro shown(test) %}{{ test.p_value | fixed(3) }}{{ "*" if test.verdict == "mismatch" }}{% endmacro %}
title: "Table D: whether a printed row could be one of our runs"
caption: "The p-value of each row{% if rows %} among {{ rows[0].runs }} seeds{% endif %}; * marks a mismatch. A row of Table 2 includes the two learnt values of Table 1.
  {% for reading in readings %}“{{ reading.name }}”: {{ reading.description[:1] | lower }}{{ reading.description[1:] }}. {% endfor %}
  {%- for origin in readings | map(attribute='origin') | unique %}Each reading: {{ origin[:1] | lower }}{{ origin[1:] }} {% endfor %}"
columns: [Row, As printed, {% for reading in readings %}"{{ reading.name }}", {% endfor %}]
rows:
{% for row in rows %}
  - - "{{ row.id | replace('table', 'Table ') | replace('/case-', ', case ') }}"
    - "{{ shown(row) }}"
  {% for reading in readings %}
    - "{% for test in row.readings if test.name == reading.name %}{{ shown(test) }}{% endfor %}"
  {% endfor %}
{% endfor %}
