network: small-world
n: [100, 2001]
k: 8
q_rew: 0.01
a: 1
b: uniform
price: linear
demand: lognormal
demand_sigma: 1
solver: auto
sweep: down
p_t: [0.1, 1]
ranks: 1
realizations: 2
bins: 10
seed: 1
paired: false
fixed_network: false
version: 1
