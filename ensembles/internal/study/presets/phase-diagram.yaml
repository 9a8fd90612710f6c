# Where growth turns into a jump: the largest gap over a and q_rew, with its boundary.
# All values are our choice.
network: small-world
n: 2000
k: 8
a: {logspace: [1e-3, 10, 13]}
q_rew: [0, {logspace: [1e-4, 1, 9]}]
observe: [jump, clusters, economy]
realizations: 100
