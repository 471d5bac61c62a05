# The paper's statements in our words, each with the checks that decide it (docs/verification.md).
- id: eq6-optimal-policy
  statement: Eq. 6 finds the optimal policy of the small MDPs
  checks:
    - label: Seeds that end with the optimal policy, % (possible)
      experiments: [small-mdps]
      statistic: percent-zero
      of: {method: bounded, metric: loss}
      is: at-least
      limit: 5
    - label: Seeds that end with the optimal policy, % (reliable)
      experiments: [small-mdps]
      statistic: percent-zero
      of: {method: bounded, metric: loss}
      is: at-least
      limit: 95

- id: eq6-values
  statement: Under Eq. 6 the critic ends near V*
  checks:
    - label: Median seed's largest error, as a share of the largest V*
      experiments: [small-mdps]
      statistic: median
      of: {method: bounded, metric: value_error}
      is: at-most
      limit: 0.02

- id: eq6-small-actor
  statement: The actor stays small under Eq. 6, and not under Eq. 5
  checks:
    - label: Median seed's largest |P| at any step, against half of that under Eq. 5
      experiments: [small-mdps]
      statistic: median
      of: {method: bounded, metric: max_abs_actor}
      is: at-most
      against: {method: convex}
      times: 0.5

- id: explores-better-than-eq5
  statement: Eq. 6 explores better than Eq. 5
  checks:
    - &tries
      label: Visits to the least-tried action, against Eq. 5
      experiments: [small-mdps]
      statistic: median
      of: {method: bounded, metric: min_visits}
      is: above
      against: {method: convex}
    - &ends
      label: Seeds that end optimal, %, against Eq. 5
      experiments: [small-mdps]
      statistic: percent-zero
      of: {method: bounded, metric: loss}
      is: at-least
      against: {method: convex}

- id: explores-better-than-eq3
  statement: Eq. 6 explores better than the projected Eq. 3
  note: The paper asks for a large bound, and gives none. We try the largest that does not overflow, and a tight one.
  checks:
    - {<<: *tries, label: "Visits to the least-tried action, against a bound of 700", against: {method: "exploration/projected"}}
    - {<<: *ends, label: "Seeds that end optimal, %, against a bound of 700", against: {method: "exploration/projected"}}
    - {<<: *tries, label: "Visits to the least-tried action, against a bound of 5", against: {method: "exploration/projected-tight"}}
    - {<<: *ends, label: "Seeds that end optimal, %, against a bound of 5", against: {method: "exploration/projected-tight"}}

- id: explores-better-than-temperature
  statement: Eq. 6 explores better than Eq. 5 with a reduced temperature
  note: The paper gives no temperature, so we try three. Eq. 6 has none to choose, which is an advantage whatever these show.
  checks:
    - {<<: *tries, label: "Visits to the least-tried action, against U = 0.3", against: {method: "exploration/convex-reduced[temperature=0.3]"}}
    - {<<: *ends, label: "Seeds that end optimal, %, against U = 0.3", against: {method: "exploration/convex-reduced[temperature=0.3]"}}
    - {<<: *tries, label: "Visits to the least-tried action, against U = 0.1", against: {method: "exploration/convex-reduced[temperature=0.1]"}}
    - {<<: *ends, label: "Seeds that end optimal, %, against U = 0.1", against: {method: "exploration/convex-reduced[temperature=0.1]"}}
    - {<<: *tries, label: "Visits to the least-tried action, against U = 0.03", against: {method: "exploration/convex-reduced[temperature=0.03]"}}
    - {<<: *ends, label: "Seeds that end optimal, %, against U = 0.03", against: {method: "exploration/convex-reduced[temperature=0.03]"}}

- id: eq5-optimal-policy
  statement: Eq. 5 also finds the optimal policy
  checks:
    - label: Seeds that end with the optimal policy, % (possible)
      experiments: [small-mdps]
      statistic: percent-zero
      of: {method: convex, metric: loss}
      is: at-least
      limit: 5
    - label: Seeds that end with the optimal policy, % (reliable)
      experiments: [small-mdps]
      statistic: percent-zero
      of: {method: convex, metric: loss}
      is: at-least
      limit: 95

- id: beats-emsr-b
  statement: Algorithm 2 beats EMSR-b in every case
  note: The paper reports one tuned run a case, and does not say that every seed wins.
  checks:
    - &chosen
      label: Improvement of the run chosen on validation flights, %
      experiments: [four-fare, six-fare]
      statistic: chosen
      of: {method: learner, over: emsr-b}
      is: above
      limit: 0
    - {<<: *chosen, label: "Improvement of the median seed, %", statistic: median}

- id: beats-emsr-b-significantly
  statement: A tuned run of Algorithm 2 beats EMSR-b significantly in every case
  checks:
    - {<<: *chosen, label: "Lower end of the chosen run's paired 95% interval, %", statistic: chosen-low}

- id: improvement-range
  statement: A tuned run improves on EMSR-b by 1.35% to 4.36%
  note: The best of many seeds can also lie above this range, which is no fault of the algorithm.
  checks:
    - {<<: *chosen, is: between, limit: 1.35, and: 4.36}

- id: theorem-2
  statement: The bounds of Theorem 2 hold at every step of every run
  checks:
    - &actor
      label: Largest |P|, against its bound
      experiments: [small-mdps]
      statistic: max
      of: {method: bounded, metric: max_abs_actor}
      is: at-most
      against: {metric: actor_bound}
      against_statistic: min
    - &critic
      <<: *actor
      label: Largest |V|, against its bound
      of: {method: bounded, metric: max_abs_critic}
      against: {metric: critic_bound}

- id: theorem-3
  statement: The bounds of Theorem 3 hold at every step of every run
  note: >-
    The theorem assumes a shortest transition time, which Poisson arrivals do not have. So each run's bounds come
    from the extreme rewards and times that it met. They are far too loose to explain why the actor stays small.
  checks:
    - &flights
      <<: *actor
      experiments: [four-fare, six-fare]
      of: {method: learner, metric: max_abs_actor}
    - {<<: [*critic, *flights], experiments: [four-fare, six-fare], of: {method: learner, metric: max_abs_critic}}
    - <<: *flights
      label: Largest |ρ|, against its bound
      of: {method: learner, metric: max_abs_gain}
      against: {metric: gain_bound}
