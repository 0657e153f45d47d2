small: {n: 64, max_weight: 16, long_n: 256, long_weights: [64], max_levels: 100}
runs:
  - draw:
      kernel: ["110 011 101", "11 01", "11 11"]
      mu: [[3.0, 6.0], [2.0, 100.0]]
      inner_n: [16]
      inner_k: [3, 5]
      inner_ebn0: [2, 12]
      diagram_n: [4]
      diagram_weight: [1, 2]
      rate: [0.1, 0.25]
      erasures: [[], [0.4, 0.6]]
      ebn0: [[], [0, 2, 20]]
      cost_erasure: [0.3, 0.97]
      target: [0.01, 1.0e-9]
  - only: [extra_standings]
    draw: {long_n: [4096], long_weights: [[512]], max_weight: [128], cost_erasure: [0.9], target: [1.0e-6]}
  - only: [extra_standings]
    draw: {long_n: [1024], long_weights: [[256]], max_weight: [128], cost_erasure: [0.02], target: [0.5]}
  - only: [extra_three_channels]
    draw: {n: [128], max_weight: [64, 128], rate: [0.2, 0.8]}
