"""What `nearcap.simulate` and the command `nearcap simulate` share.

`options` checks the points and the stopping rule, `own_code` wraps a reader's encoder and decoder,
`run` simulates the curves, and `call` is the Python function.
"""
