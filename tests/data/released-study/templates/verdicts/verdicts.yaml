{% from "parts/verdicts.txt" import count, kinds, on_topic, topics %}
title: "The printed numbers, by verdict"
caption: "Weak counts the matches that say little, because our seeds spread so widely. The last column counts the matches if the
  actor's k counts visits."
columns: [Numbers, Match, Erratum, Atypical, Mismatch, Weak, "Match, clock: visits"]
rows:
{% for topic in topics %}
{% call(found, others) on_topic(entries, topic) %}
  - ["{{ topic.label }}", {% for kind in kinds %}"{{ count(found, kind) }}", {% endfor %}"{{ found | selectattr('weak') | list | length }}", "{{ count(others, 'match') if others else '–' }}"]
{% endcall %}
{% endfor %}
