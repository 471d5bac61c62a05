# yaml-language-server: $schema=schema.json
title: The small MDPs under readings that were found after seeing Tables 1-3
extends: small-mdps.yaml
# The search for these readings did not use this seed.
seed: 2026
x-fading: &fading {selection: greedy, epsilon: log(k+1)/(k+1)}
x-faster: &faster {selection: greedy, epsilon: 10/(10+k), clock: visits}
methods:
  bounded-fading: {like: bounded, <<: *fading}
  convex-fading: {like: convex, <<: *fading}
  bounded-found: {like: bounded, <<: *fading, clock: visits}
  convex-found: {like: convex, <<: *fading, clock: visits}
  bounded-faster: {like: bounded, <<: *faster}
  convex-faster: {like: convex, <<: *faster}
