# yaml-language-server: $schema=../experiments/schema.json
title: When to repair a machine
runs: 20
problem:
  kind: mdp
  discount: 0.9
  states: [good, worn, broken]
  actions:
    operate:
      transitions: [[0.8, 0.2, 0], [0, 0.6, 0.4], null]
      rewards: [10, 6, null]
    repair:
      transitions: [null, [1, 0, 0], [1, 0, 0]]
      rewards: [null, -4, -20]
methods:
  exact: {algorithm: value-iteration}
  bounded: {algorithm: bounded-actor-critic}
  convex: {algorithm: convex-actor-critic}
  q-learning: {algorithm: q-learning}
