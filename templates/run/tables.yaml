{# The tables of one case. `reported` has its methods, but of a ranked sweep only the winner. Empty columns are dropped. #}
{% macro titled(subject) %}{{ subject if case.name == "default" else case.name ~ ": " ~ subject | lower }}{% endmacro %}
{% if test_flights %}
{% include "run/revenue.yaml" %}
{% include "run/margins.yaml" %}
{% include "run/limits.yaml" %}
{% else %}
{% include "run/policies.yaml" %}
{% include "run/losses.yaml" %}
{% endif %}
{% include "run/contrasts.yaml" %}
{% include "run/advice.yaml" %}
{% for sweep in case.sweeps %}
{% include "run/sweep.yaml" %}
{% endfor %}
