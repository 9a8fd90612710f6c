# The ring: the crossing shows no trend with N.
# All values are our choice.
network: small-world
n: [250, 1000, 4000, 16000]
k: 8
q_rew: 0
a: [0, 0.1, 1, 10] # 0 is the control
refine: 3
sweep: down
realizations: 100
