# Fig. 3c: the complete graph, continuous below a = 1 and hysteretic above.
network: complete
b: ramp
n: 1000 # our choice: the paper shows the limit of large N
a: [0, 0.5, 1, 1.5] # our choice: the paper's text gives no values
p_t: {linspace: [0, 2, 401]} # our choice
realizations: 1 # nothing here is random
