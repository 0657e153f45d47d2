message: "Ünïcode *and* $markup$ <b>stay</b> text"
erasure: 0.3
p: 0.45
other_p: 0.55
b: 0.97
lengths: [256, 512]
outer_bits: [6, 8]
rate: 0.45
high_rate: 0.6
low_rate: 0.3
max_degree: 18
frames: 50
