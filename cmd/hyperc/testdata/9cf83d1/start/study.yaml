network: lattice
n: 9
a: 1
b: uniform
price: linear
demand: equal
solver: auto
sweep: down
start: "inputs/start/monopoly.csv"
start_p_t: 100
p_t: [0.1, 1, 10]
ranks: 1
realizations: 3
bins: 10
seed: 1
paired: false
fixed_network: false
version: 1
