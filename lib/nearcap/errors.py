"""The errors that explain themselves. The command prints these alone, and all others, which are
bugs, with their traceback."""


class InputError(ValueError):
    """An argument, a parameter or a file breaks a rule. The message names the rule and value."""


class RunError(RuntimeError):
    """Something around the computation failed, such as the store, a worker or a notebook."""
