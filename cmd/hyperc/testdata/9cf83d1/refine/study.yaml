network: complete
n: 12
a: [0.1, 4]
b: uniform
price: linear
demand: equal
solver: auto
sweep: down
p_t: [0.1, 1, 10]
ranks: 1
realizations: 40
target_sem: 0.1
target_statistic: "max_gap"
min_realizations: 4
bins: 10
refine: 2
seed: 1
paired: false
fixed_network: false
version: 1
