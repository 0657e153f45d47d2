title: Codes approaching the Shannon limit with polynomial complexity per information bit
authors: [Ilya Dumer, Navid Gharavi]
citation: dumer2021
link: https://arxiv.org/abs/2101.10145
idea: >-
  Sending the modulo-2 sum of every pair of bits turns an extremely noisy channel into a fairly good
  one, but leaves an error floor. Outer polar codes, decoded one after another, remove the floor and
  approach the Shannon limit of −1.59 dB at a length that is only quadratic in that of the message.
figure: fig02
beyond: "Beyond the paper: list decoding, a baseline and a closed form"
order: [table1, fig01, fig02, fig03, table2]
anchors:
  how-good-is-it-and-can-it-be-bettered: how-good-is-it-and-can-it-be-improved
  behind-the-standings: behind-the-comparison
  the-echo: are-the-llrs-gaussian
  things-to-try: exercises
