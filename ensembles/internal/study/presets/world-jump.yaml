# Supplement: the world after a sudden fall of p_T against a gradual one.
network: world
t_s: 5
a: 1
b: constant
solver: local
sweep: [down, jump]
p_t: {logspace: [1e-5, 2e-4, 25]} # per kilometre; our choice
realizations: 1 # nothing here is random
