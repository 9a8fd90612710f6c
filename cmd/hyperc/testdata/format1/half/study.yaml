network: file
a: [0.5, 1]
b: uniform
price: linear
demand: equal
solver: auto
sweep: both
edges: "inputs/edges/ring.csv"
scale_demand: true
p_t: [0.01, 0.1, 1]
ranks: 2
realizations: 8
bins: 10
seed: 1
paired: false
fixed_network: false
version: 1
