{% if case.advice %}
- title: "{{ titled('Why a method falls short' if case.advice | selectattr('cause', 'eq', 'dear-overbooking') | list else 'Why a learner falls short') }}"
  columns: [Method, {{ "Score" if kind == "mdp" else "Of hindsight" if case.has_history else "Of bound" }}, What its results show, Try]
  align: lrll
  rows:
  {% for one in case.advice %}
    - - "{{ one.method }}"
      - "{{ one.reached | fixed(2) if kind == 'mdp' else one.reached | percent(0) }}"
    {% if one.cause == "out-of-reach" %}
      - "no run can get to {{ one.states | counted('state') }}"
    {% elif one.cause == "few-steps" %}
      - "only {{ one.steps_a_pair | digits(2) }} steps for each state and action"
    {% elif one.cause == "saturated" %}
      - "its softmax saturated, with |P| up to {{ one.actor | digits(2) }}"
    {% elif one.cause == "flat" %}
      - "its softmax acts at random, with |P| under {{ one.actor | digits(2) }}"
    {% elif one.cause == "never-taken" %}
      - "{{ one.pairs }} of {{ one.of }} actions were never taken"
    {% elif one.cause == "slow" %}
      - it has tried everything, and not yet learnt from it
    {% elif one.cause == "few-flights" %}
      - "it trained on only {{ one.flights | int | counted('flight') }}"
    {% elif one.cause == "dear-overbooking" %}
      - "bumping {{ one.bumped | digits(2) }} a flight costs more than overbooking earns"
    {% elif one.cause == "overbooks" %}
      - "it bumps {{ one.bumped | fixed(1) }} passengers a flight"
    {% else %}
      - "it fills {{ one.load_factor | percent(0) }} of the seats"
    {% endif %}
      - "{{ one.key }}: {{ 'where your runs begin' if one.value is none else one.value }}"
  {% endfor %}
  caption: >-
    {{ "In the median run." if case.advice | rejectattr("cause", "eq", "dear-overbooking") | list else "Either key will do." }}
  {% if case.advice | selectattr("key", "eq", "temperature") | list %}
    The actor is in units of reward, so a softmax suits only one scale of rewards.
  {% endif %}
  {% if case.advice | selectattr("key", "eq", "algorithm") | list %}
    With another algorithm, drop the keys that it does not take.
  {% endif %}
{% endif %}
