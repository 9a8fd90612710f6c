# Fig. 4c, d: the largest clusters and the largest gap against rewiring.
network: small-world
n: 10000
k: 8
a: 1
q_rew: [0, {logspace: [1e-6, 1, 13]}] # our choice: the paper's text gives no grid
sweep: down
realizations: 100
