network: file
a: 1
b: auto
price: linear
demand: auto
solver: auto
sweep: down
catalog: "inputs/catalog/be11b08c6f34ed2e.json"
scale_demand: true
p_t: [0.1, 1, 10]
ranks: 1
bins: 10
seed: 1
paired: false
fixed_network: false
version: 3
