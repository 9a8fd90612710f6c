# Fig. 5: the world with dear sea transport against cheap.
# For maps: hyperc trace world-sea --t-s 5 -o DIR
network: world
t_s: [0.2, 5]
a: 1
b: constant
solver: local # as in the paper, although demand is unequal
sweep: down
realizations: 1 # nothing here is random
