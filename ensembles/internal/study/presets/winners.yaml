# Who wins on a scale-free network: the cheapest node, or a central one.
# All values are our choice.
network: barabasi-albert
n: 2000
k: 4
a: {logspace: [1e-3, 100, 11]}
sweep: down
observe: [winner]
realizations: 200
