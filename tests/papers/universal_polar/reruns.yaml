small:
  single_n: 64
  paired_n: 256
  rounds: 1
  stair_n: 32
  k: 2
  longest_n: 2048
  list_size: 2
runs:
  - draw:
      channels:
        - [[[1, 0], [0.2, 0.8]], [[0.6, 0.4, 0], [0, 0.25, 0.75]], [[0.97, 0.03], [0.09, 0.91]]]
        - [[[1, 0], [0.2, 0.8]], [[1, 0], [0.3, 0.7]]] # degraded, so there is nothing to pair
        - [[[1, 0], [0.3, 0.7]], [[0.7, 0.3], [0, 1]]]
      extra_channel: [[[0.94, 0.06], [0.06, 0.94]], [[1, 0], [0.5, 0.5]]]
      skewed_channels: [[[[1, 0], [0.5, 0.5]]], [[[0.99, 0.01], [0.3, 0.7]]]]
      biased_input: [0.03, 0.25, 0.5]
      frame_error: [1.0e-6, 0.2]
      high: [0.8, 0.99]
      low: [0.001, 0.05]
  - only: [extra_capacity, extra_universal, extra_rates]
    draw:
      channels: [[[[1, 0], [0.4, 0.6]], [[0.9, 0.1], [0.1, 0.9]]]]
