# How the gap, its threshold and their fluctuations scale with N.
# All values are our choice.
network: small-world
n: [1000, 2000, 4000, 8000, 16000, 32000]
k: 8
q_rew: [0, 0.01]
a: [0, 0.01, 1] # 0 is the control
sweep: down
observe: [jump, clusters]
realizations: 100
