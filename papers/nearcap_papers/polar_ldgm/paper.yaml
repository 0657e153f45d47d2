title: Capacity-achieving Polar-based LDGM Codes
authors: [James Chin-Jen Pang, Hessam Mahdavifar, S. Sandeep Pradhan]
citation: pang2020
link: https://arxiv.org/abs/2012.13977
idea: >-
  A polar code's generator matrix has some very heavy columns. The paper splits them into light
  ones, and still reaches capacity, with column weights that grow only as a power of the logarithm
  of the block length.
figure: fig03
beyond: "Beyond the paper: light columns at practical lengths"
order: [fig01, fig02, table1, fig03, fig04, fig05, fig06, fig07, fig08, fig09, table2, table3, fig10, fig11]
anchors:
  what-a-cap-costs-on-three-channels: what-splitting-costs-on-three-channels
  how-good-is-it-and-can-it-be-bettered: how-good-is-it-and-can-it-be-improved
  things-to-try: exercises
  kernels-against-splitting-at-every-cap: kernels-against-splitting-at-every-weight
  the-rate-loss-at-any-cap: the-rate-loss-at-any-maximum-weight
