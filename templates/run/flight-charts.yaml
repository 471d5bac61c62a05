{# More figures of a flight. Only the first seven classes or methods have styles of their own. #}
{% if closings %}
{% call chart("policy", "When " ~ closings[0] ~ " closes each class", "A class is open below its line. Under fixed limits, the bookings are those that count
  against its limit; otherwise, those that are expected to last until departure. The command “bac policy” prints the numbers.") %}
      x: {label: Days to departure, backwards: true}
      y: {label: Bookings, from: 0}
      series:
  {% for points in closings[1][:7] %}
        - {label: "{{ case.labels[loop.index0] }} ({{ case.fares[loop.index0] | digits(3) }})", kind: line, style: {{ loop.index0 }}, points: {{ points }}}
  {% endfor %}
{% endcall %}
{% endif %}
{% if arrivals %}
{% call chart("bookings", "Booking curves", "Lines are the model, and dots the history that it is tested on." if case.has_history else "") %}
      x: {label: Days to departure, backwards: true}
      y: {label: Requests so far}
      series:
  {% for class in arrivals[:7] %}
        - {label: "{{ case.labels[loop.index0] }}", kind: line, style: {{ loop.index0 }}, points: {{ class.model }}}
        - {kind: cloud, style: {{ loop.index0 }}, points: {{ class.history }}}
  {% endfor %}
{% endcall %}
{% endif %}
{% if scored | length > 1 %}
trade-offs:
  title: "Revenue against bumping and load{{ ': ' ~ case.name if case.name != 'default' }}"
  caption: Each mark is a method, as its mean over runs.
  panels:
  {% for key, label, factor in [["bumped", "Passengers bumped a flight", 1], ["load_factor", "Seats filled (%)", 100]] %}
    - x: {label: "{{ label }}"}
      y: {label: Revenue a {{ "departure" if case.has_history else "day" }}}
      series:
    {% for method in scored[:7] %}
        - {label: "{{ method.name }}", kind: dots, style: {{ loop.index0 }}, points: {{ [[factor * method[key], days * method.revenue.mean]] }}}
    {% endfor %}
  {% endfor %}
{% endif %}
{% set trained = (scored | selectattr("training") | list)[:6] %}
{% if trained %}
{% call chart("training", "Learning curves", "The median over runs, on simulated flights and while it still explores. Each point is the mean since the one before, so the first are noisy.") %}
      x: {label: Training flights, log: true}
      y: {label: Revenue a {{ "departure" if case.has_history else "day" }}}
      series:
  {% for method in trained %}
        - {label: "{{ method.name }}", kind: trend, style: {{ [0, 1, 3, 4, 5, 6][loop.index0] }}, points: [{% for x, y in method.training %}{{ [x, days * y] }}, {% endfor %}]}
  {% endfor %}
  {% if case.reference and not case.has_history %}
        - {label: Upper bound, kind: rule, style: 2, points: {{ [[case.reference.upper_bound]] }}}
  {% endif %}
{% endcall %}
{% endif %}
