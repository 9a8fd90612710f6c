# Who wins on a scale-free network: the cheapest node, or a central one.
# All values are our choice.
network: barabasi-albert
n: 2000
k: 4
a: [0, {logspace: [1e-3, 100, 11]}] # 0 is the control
sweep: down
observe: [winner]
realizations: 200
