{# Every result that the report and the article state in prose. Each key becomes a LaTeX macro. #}
{% from "parts/names.txt" import of_bound, sets, test_flights %}
{% from "parts/verdicts.txt" import count, counts, on_topic, topics %}
{% macro between(values, decimals, unit="") %}
{% set values = values | reject("none") | list %}
{% if values %}{{ values | min | fixed(decimals) }}{{ unit }} to {{ values | max | fixed(decimals) }}{{ unit }}{% else %}–{% endif %}
{% endmacro %}
{# Calls its body with a result for each of the twenty cases. #}
{% macro on_flights(suffix, method, over=none) %}
{% set found = namespace(all=[]) %}
{% for set in sets %}{% for case in experiment(set.name).cases %}
{% set found.all = found.all + [result(set.name ~ suffix, case.name, method, over=over and set.name ~ "-beyond/" ~ over, share_of=none if over else of_bound[set.name])] %}
{% endfor %}{% endfor %}
{{ caller(found.all) }}
{% endmacro %}
PrintedCount: "{{ entries | length }}"
AllVerdicts: "{{ counts(entries) }}"
MatchCount: "{{ count(entries, 'match') }}"
WeakCount: "{{ entries | selectattr('weak') | list | length }}"
MismatchCount: "{{ count(entries, 'mismatch') }}"
{% for name in ["Optimum", "Values", "ActorSix", "ActorFive", "Limits", "Emsr", "Learner"] %}
{% call(found, others) on_topic(entries, topics[loop.index0]) %}
{{ name }}Verdicts: "{{ counts(found) }}"
{{ name }}OtherVerdicts: "{{ counts(others) }}"
{% endcall %}
{% endfor %}
ClaimCount: "{{ claims | length }}"
ClaimsHold: "{{ count(claims, 'holds') }}"
ClaimsPartly: "{{ count(claims, 'partly') }}"
ClaimsFail: "{{ count(claims, 'fails') }}"
{% set tuned = entries | selectattr("rule", "eq", "one-run") | selectattr("source.metric", "eq", "revenue_per_day") | selectattr("source.over", "defined") | list %}
Tries: "{{ between(tuned | map(attribute='tries'), 0) }}"
NeverReached: "{{ tuned | selectattr('reached', 'eq', 0) | list | length }}"

MdpSeeds: "{{ experiment('small-mdps').runs }}"
FlightSeeds: "{{ experiment('four-fare').runs }}"
BeyondSeeds: "{{ experiment('four-fare-beyond').runs }}"
TestFlights: "{{ test_flights('four-fare') }}"
LongFlights: "{{ test_flights('four-fare-long') }}"
ValidationFlights: "{{ experiment('four-fare').evaluation.validation_flights }}"
{% for name, method in [["Six", "bounded"], ["Five", "convex"]] %}
{% set found = namespace(optimal=[], actor=[]) %}
{% for case in experiment("small-mdps").cases %}
{% set found.optimal = found.optimal + [result("small-mdps", case.name, method, metric="loss").share_zero] %}
{% set found.actor = found.actor + [result("small-mdps", case.name, method, metric="max_abs_actor").median] %}
{% endfor %}
Optimal{{ name }}: "{{ found.optimal | min | percent(0) }} to {{ found.optimal | max | percent(0) }}"
Actor{{ name }}: "{{ between(found.actor, 0) }}"
{% endfor %}

{% call(all) on_flights("", "learner", over="emsr-b") %}
FlightCases: "{{ all | length }}"
ChosenWins: "{{ all | selectattr('chosen.mean', 'gt', 0) | list | length }}"
ChosenGain: "{{ between(all | map(attribute='chosen.mean'), 1, '%') }}"
MedianWins: "{{ all | selectattr('median', 'gt', 0) | list | length }}"
SeedsWin: "{{ (all | map(attribute='share_positive') | sum / all | length) | percent(0) }}"
WorstLoss: "{{ (all | map(attribute='min') | min) | fixed(0) }}%"
{% endcall %}
{% call(all) on_flights("", "learner", over="fair-emsr-b") %}
WeightedWins: "{{ all | selectattr('chosen.mean', 'lt', 0) | list | length }}"
{% endcall %}
{% for name, suffix, method in [
  ["Emsr", "-beyond", "emsr-b"], ["Weighted", "-beyond", "fair-emsr-b"], ["Learner", "", "learner"],
  ["QLearning", "-beyond", "q-learning"], ["Afterstate", "-beyond", "afterstate"], ["BidPrice", "-beyond", "bid-price"],
] %}
{% call(all) on_flights(suffix, method) %}
{{ name }}Share: "{{ between(all | map(attribute='median'), 1, '%') }}"
{{ name }}Worst: "{{ all | map(attribute='min') | min | fixed(1) }}%"
{% endcall %}
{% endfor %}
{% set case = experiment("ablation").cases[0].name %}
{% for name, method in [["Start", "algorithm-2"], ["State", "time-and-seats"], ["Visited", "afterstates"], ["Replay", "every-level"], ["Full", "afterstate"], ["NoMemory", "no-actor-memory"]] %}
Ablation{{ name }}: "{{ result('ablation', case, method, share_of=of_bound['four-fare']).median | fixed(1) }}%"
{% endfor %}
