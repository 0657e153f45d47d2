title: Universal polar coding for binary input asymmetric models
authors: [Karthik Nagarjuna, Paul H. Siegel]
citation: nagarjuna_siegel
idea: >-
  A polar code is designed for one channel, and sends zeros and ones equally often. The paper shapes
  the input and couples several polar blocks, so that one code achieves the compound capacity of any
  finite set of asymmetric channels.
figure: fig02
beyond: Universal codes at practical lengths
anchors:
  how-good-is-it-and-can-it-be-bettered: how-good-is-it-and-can-it-be-improved
  things-to-try: exercises
  the-curves-behind-the-standings: the-curves-behind-the-comparison
