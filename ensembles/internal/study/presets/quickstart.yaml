# A small scan of small worlds that takes seconds.
# All values are our choice. fig4 scans q_rew at the paper's size.
network: small-world
n: 2000
k: 8
q_rew: [0, {logspace: [1e-4, 1, 5]}] # first, last, count
a: [0, 0.01, 0.1, 1] # lists and ranges multiply into a grid; a = 0 is the control
realizations: 50
