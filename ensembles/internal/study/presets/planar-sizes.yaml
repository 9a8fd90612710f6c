# Supplement: planar networks of growing size behave alike.
network: planar
b: field
n: [100, 1000, 10000] # the first and last are the paper's; 1000 is our choice
a: [0, 1, 5] # our choice: the paper's text gives no values
p_t: {linspace: [0, 10, 201]} # our choice
realizations: 100
