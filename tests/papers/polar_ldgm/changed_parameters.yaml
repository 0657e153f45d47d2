kernel: "110 011 101"
mu: [3.0, 6.0]
inner_n: 16
inner_k: 5
inner_ebn0: 2
max_levels: 200
diagram_n: 4
diagram_weight: 1
n: 64
max_weight: 16
rate: 0.25
erasures: [0.4, 0.6]
crossovers: [0.1, 0.15]
ebn0: [0, 2, 4]
long_n: 256
long_weights: [40]
long_ebn0: [1, 2]
cost_erasure: 0.3
target: 0.01
