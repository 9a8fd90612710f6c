# Small worlds with a and q_rew drawn anew for each realization.
# All values are our choice.
network: small-world
n: 10000
k: 8
q_rew: {loguniform: [1e-6, 1]}
a: {uniform: [0, 2]}
bins: 6 # for each of the two, in summary and curves
realizations: 2000
