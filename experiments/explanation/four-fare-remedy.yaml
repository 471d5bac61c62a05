# yaml-language-server: $schema=../schema.json
title: Single runs of Algorithm 2, as written and revised, on the four-fare flights
extends: ../paper/four-fare.yaml
runs: 32
evaluation: {validation_flights: 0}
methods:
  written: {like: plain, record_lock_in: true}
  # The winners of ../optional/remedy-tuning.yaml.
  remedy: {like: written, actor_lambda: 0.9, temperature: 0.03, beta: 1000/(300000+3k)}
  rescaled: {like: plain, theta: 250, temperature: 1}
