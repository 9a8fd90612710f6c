network: lattice
n: 16
a: 2
b: uniform
price: linear
demand: equal
solver: auto
sweep: down
edit_p_t: 1
edit_undo: true
p_t: [0.1, 1, 10]
ranks: 1
realizations: 4
bins: 10
seed: 1
paired: false
fixed_network: false
scenarios:
  - {scenario: "closed", change: remove_edge, node: "5", other: "6"}
  - {scenario: "subsidy", change: shift_b, node: "7", value: -0.3}
version: 1
