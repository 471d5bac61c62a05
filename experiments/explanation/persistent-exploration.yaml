# yaml-language-server: $schema=../schema.json
title: Algorithm 2 with more exploration, smaller steps and longer training, each varied apart
extends: ../optional/remedy-tuning.yaml
seed: 24
runs: 8
evaluation: {replications: 2, flights: 400, validation_flights: 0}
methods:
  emsr-b: {}
  accept-all: {}
  # The printed α falls with k, which would tie it to the length of training. Over 1,000 flights its mean is about 0.04.
  varied: {like: plain, sweep: {epsilon: [null, 0.01, 0.1], alpha: [0.04, 0.004], training_flights: [1000, 4000]}}
