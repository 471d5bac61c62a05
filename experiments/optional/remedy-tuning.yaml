# yaml-language-server: $schema=../schema.json
title: Tuning a remedy for Algorithm 2, and its θ and U alone, on the validation flights of four cases
# The study runs only the winners, and no table reads this sweep. `bac run` repeats it.
extends: ../paper/four-fare.yaml
seed: 23
runs: 24
evaluation: {replications: 1, flights: 1}
# The cases of Figures 1-4.
only_cases: [case-1, case-7, six-fare-2, six-fare-8]
x-six-fares: &six-fares
  arrival_probabilities: [0.3, 0.3, 0.13, 0.13, 0.09, 0.05]
  cancellation_probabilities: [0.1, 0.1, 0.1, 0.2, 0.2, 0.4]
  cancellation_fees: [70, 50, 50, 30, 10, 0]
  bumping_cost: 250
cases:
  six-fare-2: {<<: *six-fares, fares: [94, 112, 142, 160, 271, 395], methods: {learner: {theta: 1800}}}
  six-fare-8: {<<: *six-fares, fares: [76, 98, 123, 162, 247, 400], methods: {learner: {theta: 1300}}}
methods:
  remedy:
    like: plain
    sweep:
      actor_lambda: [0.85, 0.9]
      temperature: [0.03, 0.05]
      alpha: [15000/(300000+k), 0.015]
      beta: [10000/(300000+3k), 1000/(300000+3k)]
  rescaled: {like: plain, sweep: {theta: [125, 250, 500, 1500], temperature: [1, 0.3, 0.1, 0.03]}}
