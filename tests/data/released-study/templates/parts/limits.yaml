{% from "parts/names.txt" import number %}
{% set classes = range(1, experiment(set).cases[0].problem.fares | length + 1) | list %}
caption: "In seats; class 1 is the cheapest. A limit caps the live bookings of its class and the cheaper ones together."
columns: [Case, {% for class in classes %}BL({{ class }}), {% endfor %}]
rows:
{% for case in experiment(set).cases %}
  - ["{{ number(case) }}", {% for class in classes %}"{{ result(set, case.name, 'emsr-b', metric='booking_limit', class=class).mean }}", {% endfor %}]
{% endfor %}
