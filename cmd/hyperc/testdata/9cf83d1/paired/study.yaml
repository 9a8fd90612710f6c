network: file
a: 1
b: auto
price: linear
demand: auto
solver: auto
sweep: down
catalog: "inputs/catalog/57ba3c21e21f8874.json"
scale_demand: true
p_t: [0.1, 1, 10]
ranks: 1
realizations: 6
bins: 10
seed: 1
paired: true
fixed_network: false
version: 3
