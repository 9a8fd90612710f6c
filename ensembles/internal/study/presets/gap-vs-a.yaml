# Supplement: the largest gap against the economies of scale, by rewiring.
network: small-world
n: 10000
k: 8
q_rew: [0, 1e-4, 1e-3, 1e-2] # the paper's text names 0 and 0.01; the rest is our choice
a: [0, {logspace: [1e-3, 100, 11]}] # our choice; 0 is the control
sweep: down
realizations: 100
