network: file
a: 1
b: auto
price: linear
demand: auto
solver: auto
sweep: both
catalog: "inputs/catalog/6d4ce883b2c5917d.json"
scale_demand: true
p_t: [0.1, 1]
ranks: 2
bins: 10
seed: 1
paired: false
fixed_network: false
version: 3
