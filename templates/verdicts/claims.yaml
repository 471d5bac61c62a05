{% from "parts/verdicts.txt" import evidence %}
title: "The claims"
caption: "Ranges are over the cases."
columns: [Claim, Verdict, Evidence]
align: plp
rows:
{% for claim in claims %}
{% for check in claim.evidence %}
  - ["{{ claim.statement if loop.first }}", "{{ claim.verdict if loop.first }}", "{{ evidence(check) }}"]
{% endfor %}
{% endfor %}
