title: Systematic Convolutional Low Density Generator Matrix Code
authors: [Suihua Cai, Wenchao Lin, Xinyuanmeng Yao, Baodian Wei, Xiao Ma]
citation: cai_sc_ldgm
link: https://ieeexplore.ieee.org/document/9373435
idea: >-
  Send the message, and then parity bits that each add up a few random message bits. Coupled into a
  chain, these simple codes are decoded close to the Shannon limit, with one recipe for every rate.
figure: fig09
beyond: "Beyond the paper: stalls, constant row weight and an LDPC baseline"
anchors:
  claims: the-claims
  standings: comparison-at-equal-delay
  things-to-try: exercises
