"""The one reader of text tables, for matrices, reliability orders and curves.

`lines` makes clean text of a file. `cells` and `numbers` read a table of whole numbers from it, and
`columns` one with named columns. `guesses` says what a refused file seems to be, and
`writing` makes a CSV.
"""
