# States with two and with three actions, under both objectives: every equation has work to do.
runs: 2
problem:
  kind: mdp
  actions:
    a: {transitions: [[0.7, 0.3], [0.4, 0.6]], rewards: [1, 2]}
    b: {transitions: [[0.9, 0.1], [0.2, 0.8]], rewards: [2, 1]}
    c: {transitions: [[0.5, 0.5], null], rewards: [1.5, null]}
cases: {discounted: {discount: 0.5}, average: {}}
methods:
  exact: {algorithm: value-iteration}
  bounded: {algorithm: bounded-actor-critic}
  convex: {algorithm: convex-actor-critic}
  projected: {algorithm: projected-actor-critic}
  q: {algorithm: q-learning}
