channels:
  - [[1, 0], [0.2, 0.8]]
  - [[0.6, 0.4, 0], [0, 0.25, 0.75]]
  - [[0.97, 0.03], [0.09, 0.91]]
extra_channel: [[0.94, 0.06], [0.06, 0.94]]
skewed_channels: [[[1, 0], [0.5, 0.5]]]
frame_error: 0.2
high: 0.8
low: 0.05
single_n: 64
paired_n: 256
rounds: 1
stair_n: 32
k: 2
longest_n: 8192
biased_input: 0.25
list_size: 2
