small:
  n: 192
  k: 128
  rho: 0.14
  bound_lengths: [96, 192]
  bound_rho: 0.05
  block_densities: [0.08]
  bec_n: 120
  bec_k: 40
  bec_memories: [0, 2]
  memories: [0, 2]
  blocks: 16
  floor_codes: [[0.1, 1], [0.14, 1]]
  rate_loss: 0.05
  rate_codes: [[64, 0.2]]
  rate_memory: 2
  rate_blocks: 10
  regular_codes: [[64, 2, 7]]
  depth: 0.2
runs:
  - draw:
      rho: [0.02, 0.06, 0.14]
      block_densities: [[0.08], [0.05, 0.2]]
      memories: [[0, 2], [1, 3], [0]]
      floor_codes: [[[0.1, 1], [0.2, 1]], [[0.1, 0], [0.14, 2]]]
      rate_codes: [[[64, 0.2]], [[128, 0.02], [64, 0.15]]]
      rate_memory: [0, 2]
      ebn0_db: [[], [1, 3, 5]]
  - only: [fig09]
    draw: {n: [384], rho: [0.06, 0.08], blocks: [20, 30], memories: [[1, 3]], depth: [1]}
    columns: {fig09: {blocks: blocks}}
    waterfalls: [fig09]
  - only: [extra_standings]
    draw: {depth: [0.05], regular_codes: [[[64, 2, 7]], [[64, 1, 2], [128, 2, 12]]]}
