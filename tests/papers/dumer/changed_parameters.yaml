biorthogonal_m: [4, 40]
map_ebn0_db: [-8, 1]
m: 16
lowest_db: -3
highest_db: 3
iterations: 10
frozen: [0.1]
long_m: 24
table_levels: [1, 8]
multilevel_m: [16, 32]
levels: 2
list_m: 16
list_levels: 1
list_size: 2
motion_ebn0_db: [3]
