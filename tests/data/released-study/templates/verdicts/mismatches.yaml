{% from "parts/verdicts.txt" import ours %}
title: "Every printed number that our runs do not reach"
caption: "For a learner, ours is the median seed, and the range is that of all seeds. The last column is the verdict if the actor's k counts visits."
columns: [Number, Printed, Ours, Range, Verdict, "Clock: visits"]
align: lrrrll
rows:
{% for entry in entries if entry.verdict in ["mismatch", "erratum"] %}
  - - "{{ entry.id }}"
    - "{{ entry.printed }}"
    - "{{ ours(entry, entry) }}"
    - "{% if entry.rule == 'one-run' %}{{ ours(entry, entry, entry.min) }} to {{ ours(entry, entry, entry.max) }}{% endif %}"
    - "{{ entry.verdict }}"
    - "{{ entry.other_reading.verdict if entry.other_reading }}"
{% endfor %}
