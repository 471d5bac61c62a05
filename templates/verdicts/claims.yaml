{% from "parts/verdicts.txt" import evidence, gist, standings %}
title: "Table C: the original's claims"
caption: "Ranges are over the cases. A gain is over EMSR-b; a single figure for it is the mean over the cases, the best seed is chosen on validation flights, and the worst seeds are the
  5th percentile. The report has every check."
columns: [Claim, Verdict, What we measured]
align: plp
rows:
{% for standing in standings %}
{% for claim in claims if claim.verdict == standing and not claim.beyond %}
{% set said = gist(claim) or evidence(claim.evidence[0]) | trim(".") %}
  - ["{{ claim.statement }}", "{{ claim.verdict }}", "{{ said[:1] | upper | safe }}{{ said[1:] | safe }}"]
{% endfor %}
{% endfor %}
