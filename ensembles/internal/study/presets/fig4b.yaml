# Fig. 4b, for trace: one cluster emerges in one cascade.
network: small-world
n: 10000
k: 8
a: 1
q_rew: 1e-2
sweep: down
ranks: 3 # the paper follows three suppliers
realizations: 1
