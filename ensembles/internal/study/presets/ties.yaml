# A gap without economies of scale, where equal lengths tie, and the same with the ties broken.
# All values are our choice.
network: barabasi-albert
n: [250, 1000, 4000, 16000]
k: 4
a: 0
length_spread: [0, 0.1, 0.5]
sweep: down
realizations: 200
