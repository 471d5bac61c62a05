# yaml-language-server: $schema=../schema.json
title: Tuning Eq. 6 on each of nine standard MDPs, on seeds of its own
extends: ../mdps/problems.yaml
seed: 1
# The winner has the highest mean score over all of these. `bac run` ranks on the first half of its runs, so give it `--set runs=16`.
runs: 8
methods:
  bounded: {sweep: {temperature: [1000, 100, 10, 1, 0.1, 0.01, 0.001], clock: [global, visits]}}
