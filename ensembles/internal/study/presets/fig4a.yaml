# Fig. 4a, for trace: several clusters grow and merge.
network: small-world
n: 10000
k: 8
a: 1
q_rew: 1e-5
sweep: down
ranks: 3 # the paper follows three suppliers
realizations: 1
seed: 3 # our choice, as an example: at this q_rew many realizations have one large gap instead
