problem: {kind: airline, capacity: 20, horizon: 30, fares: [80, 200], mean_demand: [25, 8], bumping_cost: 300}
methods:
  emsr: {algorithm: emsr-b}
  afterstate: {algorithm: afterstate-actor-critic, training_flights: 100}
  q: {algorithm: q-learning, training_flights: 100}
