{% from "parts/verdicts.txt" import evidence %}
title: "The claims"
caption: "The evidence is the first check that does not pass everywhere, or else the first check; the report has them all.
  Ranges are over the cases."
columns: [Claim, Verdict, Evidence]
align: plw
rows:
{% for claim in claims %}
{% set short = claim.evidence | selectattr("passed", "lt", claim.evidence[0].cases | length) | list %}
  - ["{{ claim.statement }}", "{{ claim.verdict }}", "{{ evidence((short + claim.evidence) | first) }}"]
{% endfor %}
