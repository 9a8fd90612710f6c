network: small-world
n: 5000
k: 8
q_rew: 0.01
a: 1
b: uniform
price: linear
demand: equal
solver: auto
sweep: down
p_t: [0.1, 1, 10]
ranks: 1
realizations: 100
bins: 10
seed: 1
paired: false
fixed_network: false
version: 1
