n: 192
k: 128
rho: 0.06
bound_lengths: [96, 192]
bound_rho: 0.05
block_densities: [0.08]
bec_n: 120
bec_k: 40
bec_memories: [0, 2]
memories: [0, 2]
blocks: 8
floor_codes: [[0.1, 1], [0.14, 1]]
rate_loss: 0.05
rate_codes: [[64, 0.15]]
rate_memory: 2
rate_blocks: 10
ebn0_db: [1, 3, 5]
depth: 0.1
regular_codes: [[64, 2, 5]]
