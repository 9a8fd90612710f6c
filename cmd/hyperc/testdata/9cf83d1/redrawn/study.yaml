network: small-world
n: 20
k: 4
q_rew: 0.5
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
scenarios:
  - {scenario: "closed", change: remove_edge, node: "5", other: "6"}
  - {scenario: "subsidy", change: shift_b, node: "7", value: -0.3}
version: 1
