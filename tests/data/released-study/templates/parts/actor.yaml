{% from "parts/names.txt" import number, angled %}
{% set small = "small-mdps" %}
caption: "P is the median over {{ experiment(small).runs }} seeds, entry by entry, and d the commonest policy. Optimal is the share
  of seeds that end with the optimal policy. As printed, k counts iterations; in the other reading, the actor's k counts visits."
groups: [{name: "", span: 1}, {name: As printed, span: 6}, {name: "Clock: visits", span: 6}]
columns: [Case, {% for _ in [1, 2] %}d, "P(1,1)", "P(1,2)", "P(2,1)", "P(2,2)", Optimal, {% endfor %}]
rows:
{% for case in experiment(small).cases %}
  - - "{{ number(case) }}"
  {% for reading in [method, method ~ "-visits"] %}
    - "{{ angled(policy(small, case.name, reading).actions) }}"
    {% for state, action in [[1, 1], [1, 2], [2, 1], [2, 2]] %}
    - "{{ result(small, case.name, reading, metric='actor', state=state, action=action).median | fixed(decimals) }}"
    {% endfor %}
    - "{{ result(small, case.name, reading, metric='loss').share_zero | percent(0) }}"
  {% endfor %}
{% endfor %}
