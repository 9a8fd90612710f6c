network: file
a: 1
b: given
price: linear
demand: [equal, given]
solver: auto
sweep: both
edges: "inputs/edges/chain.csv"
nodes: "inputs/nodes/demand.csv"
scale_demand: true
p_t: [0.1, 1]
ranks: 1
realizations: 2
bins: 10
seed: 1
paired: false
fixed_network: false
version: 1
