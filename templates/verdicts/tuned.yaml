{% set all = tuning.alternatives if tuning else [] %}
title: "Table F: the printed gains against the best of n seeds"
caption: "The best is chosen on validation flights, among n of our runs drawn with replacement.
  {%- if tuning %} The mean printed gain is {{ tuning.printed_mean | fixed(2) }}%.{% endif %}"
columns: [n, {% for one in all %}"{{ one.tries }}", {% endfor %}]
rows:
  - [Mean gain of the best (%), {% for one in all %}"{{ one.mean | fixed(2) }}", {% endfor %}]
  - [Printed gains in its central 95%, {% for one in all %}"{{ one.inside }}", {% endfor %}]
