{% from "parts/names.txt" import number, test_flights, with_half %}
caption: "ρ is revenue in dollars a day on {{ test_flights(set) }} test flights, the same for every policy, and ± the half-width of its
  95% interval over the replications. The chosen run is the best of {{ experiment(set).runs }} seeds on
  {{ experiment(set).evaluation.validation_flights }} separate validation flights. IMP is the improvement over EMSR-b, and Wins
  the share of seeds that beat it."
groups: [{name: "", span: 2}, {name: Chosen run, span: 3}, {name: Median run, span: 2}, {name: "", span: 1}]
columns: [Case, ρ EMSR-b, ρ actor-critic, θ, IMP (%), ρ actor-critic, IMP (%), Wins]
rows:
{% for case in experiment(set).cases %}
  {% set learner = result(set, case.name, "learner") %}
  {% set gain = result(set, case.name, "learner", over="emsr-b") %}
  - - "{{ number(case) }}"
    - "{{ with_half(result(set, case.name, 'emsr-b')) }}"
    - "{{ with_half(learner.chosen) }}"
    - "{{ (case.methods | selectattr('name', 'eq', 'learner') | first).parameters.theta }}"
    - "{{ gain.chosen.mean | fixed(2) }}"
    - "{{ learner.median | fixed(2) }}"
    - "{{ gain.median | fixed(2) }}"
    - "{{ gain.share_positive | percent(0) }}"
{% endfor %}
