network: file
a: 0.3
b: ramp
price: linear
demand: auto
solver: auto
sweep: down
catalog: "inputs/catalog/8832286a5e9c47e1.json"
scale_demand: true
p_t: [0.1, 1, 10]
ranks: 1
realizations: 6
bins: 10
seed: 1
paired: false
fixed_network: false
version: 3
