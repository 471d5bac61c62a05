# yaml-language-server: $schema=../../experiments/schema.json
title: The same at the ten θ of the search, of which the first is the baseline's
extends: speed.yaml
cases:
  case-1: {methods: {learner: {sweep: {theta: [1400, 1000, 1100, 1200, 1300, 1500, 1600, 1700, 1800, 1900]}}}}
