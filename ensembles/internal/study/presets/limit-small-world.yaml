# Small worlds: the crossing falls like 1/N, and the curves collapse on a·N.
# All values are our choice.
network: small-world
n: [250, 500, 1000, 2000, 4000]
k: 8
q_rew: 0.1
a: [0, 0.001, 0.01, 0.1, 1] # 0 is the control
refine: 3
sweep: down
realizations: 200
