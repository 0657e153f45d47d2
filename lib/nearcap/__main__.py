"""`python -m nearcap`."""

import importlib

if __name__ == "__main__":
    # An import statement would make the library depend on the book.
    importlib.import_module("nearcap_book.cli").main()
