# yaml-language-server: $schema=../schema.json
# What all twenty flights share (section 4.2), and the methods that the airline experiments pick from.
# Files in this folder are extended by others, and do not run by themselves.
runs: 100
problem:
  kind: airline
  capacity: 100
  horizon: 100
  arrival_rate: 1.4
evaluation: {replications: 8, flights: 200, validation_flights: 400}
methods:
  emsr-b:
    algorithm: emsr-b
    distribution: poisson
    # Misprint: the paper prints C/(1+cp). C/(1-cp) gives its top limits, 129 and 122.
    overbooking: class-mean
    nesting: cheaper-classes
  learner:
    algorithm: bounded-actor-critic
    training_flights: 1000
    eta: 0.999999
    alpha: 15000/(300000+k)
    beta: 10000/(300000+3k)
    gamma: 10000/(300000+10k)

  # The rest are not in the paper.
  fair-emsr-b: {like: emsr-b, overbooking: demand-weighted}
  accept-all: {algorithm: accept-all}
  # The paper's state, with each case's theta. A null takes the algorithm's own default, which for
  # Q-learning is the winner of q-learning-tuning.yaml.
  q-learning: {like: learner, algorithm: q-learning, alpha: null, beta: null, curve_every: null}
  afterstate: {algorithm: afterstate-actor-critic}
  bid-price: {algorithm: bid-price}
  bound: {algorithm: upper-bound}
