# yaml-language-server: $schema=schema.json
title: EMSR-b on very many four-fare flights, so that its long-run revenue is known closely
extends: four-fare.yaml
evaluation: {replications: 320, validation_flights: 0}
methods:
  emsr-b: {}
  fair-emsr-b: {}
