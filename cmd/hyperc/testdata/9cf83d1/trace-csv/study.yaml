network: lattice
n: 9
a: 1
b: single-source
price: linear
demand: equal
solver: auto
sweep: both
p_t: [0.1, 1, 10]
ranks: 1
realizations: 100
bins: 10
seed: 1
paired: false
fixed_network: false
version: 1
