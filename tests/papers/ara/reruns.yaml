small: {lengths: [256, 512], outer_bits: [6, 8], frames: 50}
runs:
  - draw:
      message: ["Ünïcode *and* $markup$ <b>stay</b> text"]
      erasure: [0.3, 0.55, 0.9]
      p: [0.45, 0.5]
      other_p: [0.3, 0.55]
      b: [0.97, null]
      rate: [0.4, 0.45]
      high_rate: [0.55, 0.6]
      low_rate: [0.15, 0.3]
      max_degree: [null, 6, 18]
  - only: [extra_standings, extra_answer]
    draw: {lengths: [[1024, 2048]], outer_bits: [[10, 12]], frames: [256]}
  - only: [fig12]
    draw: {erasures: [[0.1, 0.4, 0.6], [0.2, 0.3]]}
    columns: {fig12: {erasure: erasures, n: lengths}}
