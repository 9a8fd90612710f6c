network: planar
n: 12
a: 1
b: field
price: linear
demand: equal
solver: auto
sweep: down
p_t: [0.1, 1]
ranks: 1
realizations: 100
bins: 10
seed: 1
paired: false
fixed_network: false
version: 1
