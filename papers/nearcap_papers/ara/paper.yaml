title: >-
  Accumulate-Repeat-Accumulate Codes: Capacity-Achieving Ensembles of Systematic Codes for the
  Erasure Channel with Bounded Complexity
authors: [Henry D. Pfister, Igal Sason]
citation: pfister-sason-ara
idea: >-
  An LDPC code needs more and more edges per bit as it approaches the capacity of the erasure
  channel. With an accumulator before the parity checks and another after them, a systematic code
  reaches capacity with a bounded number of edges per bit.
figure: fig07
beyond: Inactivation decoding, equal rates and noisy channels
anchors:
  can-a-share-be-negative-after-all: can-a-coefficient-be-negative-after-all
  how-good-is-it-and-can-it-be-bettered: how-good-is-it-and-can-it-be-improved
  parameters: the-code
  things-to-try: exercises
  the-paper-s-claims: the-claims
  the-curves-behind-the-standings: the-curves-behind-the-comparison
