# yaml-language-server: $schema=../../experiments/schema.json
title: The same at eight widths of a bucket, of which the first is the baseline's
extends: speed.yaml
cases:
  case-1: {methods: {learner: {sweep: {theta: [1400, 500, 750, 1000, 1200, 1600, 2000, 3000]}}}}
