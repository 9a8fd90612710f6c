network: file
a: 1
b: uniform
price: linear
demand: equal
solver: auto
sweep: down
edges: "inputs/edges/weight-strength.csv"
scale_demand: true
p_t: [0.1, 1, 10]
ranks: 1
realizations: 2
bins: 10
seed: 1
paired: false
fixed_network: false
version: 1
