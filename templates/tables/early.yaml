{% from "parts/names.txt" import average, on_flights %}
title: "Table Q: the twenty flights with cheap classes booking first"
caption: "Means over the twenty cases, each with {{ experiment('four-fare-early').runs }} seeds. Halfway to departure, 90% of the cheapest class have asked, and 10% of
  the dearest. The chosen run is the best on validation flights; Cases counts those in which it wins, and Seeds is the share of all that do. θ is
  the paper's, which was tuned for constant rates, except where it is tuned again: among {{ experiment('early-tuning').cases[0].methods | length }} settings
  of θ, temperature and time buckets, by the mean seed on two cases' validation flights."
groups: [{name: "", span: 2}, {name: "Gain (%)", span: 2}, {name: Wins, span: 2}]
columns: [Method, Against, Chosen, Median, Cases, Seeds]
align: llrrrr
rows:
{% set labels = {"emsr-b": "The paper's EMSR-b", "checkpoints": "EMSR-b, 16 checkpoints", "plain": "Algorithm 2", "timed": "Algorithm 2, time in its state", "retuned": "Algorithm 2, tuned again"} %}
{% for method, against in [["plain", "emsr-b"], ["timed", "emsr-b"], ["retuned", "emsr-b"], ["checkpoints", "emsr-b"], ["plain", "checkpoints"], ["timed", "checkpoints"], ["retuned", "checkpoints"]] %}
  {% call(all) on_flights("-early", method, over=against, over_in="-early") %}
  - ["{{ labels[method] }}", "{{ labels[against] }}", "{{ average(all, 'chosen.mean', 2) }}", "{{ average(all, 'median', 2) }}",
     "{{ all | selectattr('chosen.mean', 'gt', 0) | list | length }}", "{{ average(all, 'share_positive', 6) | float | percent(0) if method != 'checkpoints' }}"]
  {% endcall %}
{% endfor %}
