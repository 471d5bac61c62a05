title: A semi-Markov machine
seed: 3
runs: 2
problem:
  kind: mdp
  states: [good, worn]
  actions:
    operate: {transitions: [[0.8, 0.2], [0, 1]], rewards: [[10, 8], 2], times: [1, 2]}
    repair: {transitions: [null, {good: 1}], rewards: [null, -4], times: [null, 3]}
methods:
  exact: {algorithm: value-iteration, tolerance: 1e-8, max_iterations: 1e4}
  bounded: {algorithm: bounded-actor-critic, iterations: 1000, alpha: log(k+1)/(k+1), curve_every: 500}
  projected: {algorithm: projected-actor-critic, bound: 5, clock: visits}
  convex: {algorithm: convex-actor-critic, temperature: 0.1}
  q: {algorithm: q-learning, epsilon: 0.2}
