# The lattice: the discontinuity sets in at a = 2, and the crossing tends to about 2.96.
# All values are our choice.
network: lattice
b: single-source
n: [400, 1600, 6400, 25600, 102400, 409600]
a: [0, 1, 2, 2.125, 3, 4] # 0 is the control
refine: 5
sweep: down
realizations: 1 # nothing here is random
