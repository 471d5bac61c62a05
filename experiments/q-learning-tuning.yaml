# yaml-language-server: $schema=schema.json
title: Tuning Q-learning on validation flights
extends: four-fare.yaml
only_cases: [case-1, case-7]
runs: 8
# Only the validation flights matter here.
evaluation: {replications: 2, flights: 50}
methods:
  q-learning:
    sweep:
      alpha: [10/(100+k), 100/(1000+k), 1000/(10000+k)]
      epsilon: [0.1, 0.3, 1]
      eta: [0.99, 0.999999]
