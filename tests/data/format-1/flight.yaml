runs: 2
problem:
  kind: airline
  capacity: 20
  horizon: 30
  classes: [Saver, Flex]
  fares: [60, 200]
  arrival_rate: 1
  arrival_probabilities: [0.7, 0.3]
  cancellation_probabilities: [0.1, 0.3]
  cancellation_fees: [30, 0]
  bumping_cost: 250
cases:
  Zürich: {methods: {learner: {training_flights: 20}}}
evaluation: {replications: 2, flights: 20, validation_flights: 10}
methods:
  a: {algorithm: emsr-a, distribution: normal, overbooking: none}
  b: {like: a, algorithm: emsr-b, nesting: own-class}
  limits: {algorithm: booking-limits, limits: [12, 22]}
  all: {algorithm: accept-all}
  learner: {algorithm: bounded-actor-critic, sweep: {theta: [200, 400]}}
  afterstate: {algorithm: afterstate-actor-critic, training_flights: 20}
  bid: {algorithm: bid-price}
  bound: {algorithm: upper-bound}
