# The largest gap over a and q_rew at one N, and where it reaches half of all agents.
# All values are our choice.
network: small-world
n: 2000
k: 8
a: [0, {logspace: [1e-3, 10, 13]}] # 0 is the control
q_rew: [0, {logspace: [1e-4, 1, 9]}]
observe: [jump, clusters, economy]
realizations: 100
