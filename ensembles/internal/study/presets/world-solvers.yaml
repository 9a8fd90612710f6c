# Supplement: the world under the local solver against the exact one.
network: world
t_s: [0.2, 5]
a: 1
b: constant
solver: [local, global]
sweep: down
realizations: 1 # nothing here is random
