network: complete
n: 20
a: 0
b: uniform
price: linear
demand: equal
solver: auto
sweep: both
p_t: [0.1, 1]
ranks: 1
realizations: 3
bins: 10
seed: 1
paired: false
fixed_network: false
version: 1
