# Fig. 3b: one planar network under 100 random draws of b, down and up.
network: planar
n: 10000
b: field
fixed_network: true # only b is drawn anew
a: [0, 1, 5] # our choice: the paper's text gives no values
p_t: {linspace: [0, 10, 201]} # our choice
realizations: 100
