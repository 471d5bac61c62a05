{% from "diff/words.txt" import direction, interval, measures %}
{# A score is a loss on a common scale, and from the start; one of the two is enough. #}
{% set contrasts = contrasts | rejectattr("metric", "eq", "score" if case.optimum and case.optimum.from_start is none else "loss") | list %}
{% if contrasts %}
- title: "{{ titled('Paired differences in ' ~ measures[contrasts[0].metric]) }}"
  columns: [Method, Against, Difference, Interval, Finding]
  align: llrll
  rows:
  {% for one in contrasts %}
    {% set failed = case.methods | selectattr("name", "in", [one.method, one.against]) | selectattr("diverged") | list %}
    - - "{{ one.method }}"
      - "{{ one.against }}"
      - "{{ one.change | signed(3) if one.change is not none and not failed }}"
      - "{{ interval(one) }}"
      - "{% if failed %}{{ failed | map(attribute='name') | join(' and ') }} diverged
        {%- elif one.status == 'identical' %}identical
        {%- elif one.doubt %}within noise
        {%- else %}{{ one.note or direction(one) }}{% endif %}"
  {% endfor %}
  caption: Learners are paired run by run. The intervals hold together at 95%.
{% endif %}
