# yaml-language-server: $schema=../experiments/schema.json
title: A 70-seat shuttle
runs: 8
problem:
  kind: airline
  capacity: 70
  horizon: 60
  classes: [Saver, Standard, Flex]
  fares: [59, 129, 289]
  mean_demand: [70, 30, 12]
  cancellation_probabilities: [0.05, 0.1, 0.3]
  cancellation_fees: [59, 40, 0]
  bumping_cost: 400
methods:
  everyone: {algorithm: accept-all}
  emsr-b: {algorithm: emsr-b}
  learner: {algorithm: afterstate-actor-critic}
