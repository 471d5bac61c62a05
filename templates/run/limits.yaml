{% set limited = reported | selectattr("limits") | list %}
{% if limited %}
- title: "{{ titled('Booking limits') }}"
  columns: [Class, Fare, {% for method in limited %}"{{ method.name }}", {% endfor %}]
  rows:
  {% for label in case.labels %}
    {% set class = loop.index0 %}
    - - "{{ label }}"
      - "{{ case.fares[class] | digits(9) }}"
    {% for method in limited %}
      {% set seats = method.protections[class] %}
      - "{{ method.limits[class] | fixed(0) }}{% if seats is defined %} ({{ seats | fixed(0 if seats == seats | round else 2) }}){% endif %}"
    {% endfor %}
  {% endfor %}
  {% if limited | selectattr("protections") | list %}
  caption: "In brackets: the protection, or seats kept from the class for dearer ones."
  {% endif %}
{% endif %}
