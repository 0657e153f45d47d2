small: {m: 16, long_m: 24, multilevel_m: [16, 32], levels: 2, list_m: 16, list_levels: 1, list_size: 2}
runs:
  - draw:
      biorthogonal_m: [[4, 40], [1]]
      map_ebn0_db: [[-8, 1], [12]]
      motion_ebn0_db: [[3], [-10, -6]]
      m: [4, 16, 64]
      lowest_db: [-10, -3]
      highest_db: [-1, 3]
      iterations: [1, 10]
      frozen: [[0.25], [0.5, 0.75]]
      table_levels: [[1, 8], [3]]
      levels: [1, 2, 4]
    columns: {fig03: {frozen: frozen}, extra_multilevel: {m: multilevel_m}}
  - only: [extra_standings, extra_fit]
    draw: {list_m: [32], list_levels: [8], list_size: [4, 16]}
  - only: [fig02, extra_gap]
    draw: {m: [4], iterations: [1], lowest_db: [-6, 5]}
