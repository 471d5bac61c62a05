# Other readings of the paper. Each row of Tables 1-3 is judged under all of them, beside the paper as
# printed, which keeps the verdict (docs/verification.md).
- name: "clock: visits"
  description: The k in the actor's step size counts visits to the state and action
  origin: &searched >-
    Found after seeing the tables, among 44 readings tried, of which 3 fit. It shows nothing of what the authors did.
  methods: {bounded: bounded-visits, convex: convex-visits}

- name: fading ε
  description: The action with the largest P, or with probability ε = log(k+1)/(k+1) a random one, in place of the softmax
  origin: *searched
  methods: {bounded: readings/bounded-fading, convex: readings/convex-fading}

- name: fading ε and visits
  description: The largest P with that ε, and the clock of visits
  origin: *searched
  methods: {bounded: readings/bounded-found, convex: readings/convex-found}

- name: faster ε and visits
  description: The largest P with ε = 10/(10+k), and the clock of visits
  origin: *searched
  methods: {bounded: readings/bounded-faster, convex: readings/convex-faster}
