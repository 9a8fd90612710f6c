network: small-world
k: 4
a: 1
b: uniform
price: linear
demand: equal
solver: auto
sweep: down
p_t: [0.1, 1, 10]
ranks: 1
realizations: 3
bins: 10
seed: 1
paired: false
fixed_network: false
points:
  - {n: 20, q_rew: 0.1, "series": "slow"}
  - {n: 40, q_rew: 0.05, "series": "slow"}
  - {n: 20, q_rew: 0.4, "series": "fast"}
version: 1
