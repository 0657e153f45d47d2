"""Error-rate curves as data, for `nearcap.load`, `nearcap.simulate` and `nearcap plot`.

`files` reads a file into one of `tables`. `choice` settles which of its rows and columns are drawn,
and `series` separates the rows into curves, which `drawing` draws. `results` is what Python sees.
"""
