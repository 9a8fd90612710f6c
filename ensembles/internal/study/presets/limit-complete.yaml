# The complete graph with uniform b: the crossing tends to the critical point a = 1.
# All values are our choice.
network: complete
b: uniform
n: [25, 50, 100, 200, 400]
a: [0, 0.5, 0.75, 1, 1.25, 1.5] # 0 is the control
refine: 3
sweep: down
realizations: 1000
