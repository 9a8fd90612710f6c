# Supplement: a square lattice with one source, against its closed form.
network: lattice
n: 25600 # L = 160
b: single-source
a: [0, 1, 2, 4] # the paper's text names a = 2; the rest is our choice
p_t: {linspace: [0, 10, 501]} # our choice
realizations: 1 # nothing here is random
