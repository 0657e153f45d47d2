"""The names that the runner and a notebook's `Chapter` agree on."""

import re
from pathlib import PurePath

ITEM_NAME = re.compile(r"fig\d\d|table\d|extra_[a-z0-9_]+")  # of a figure or table, and its tag
PART_ONE = "paper"  # what `--only` calls all the cells before "Beyond the paper"
RECORD_USE = "_record"  # the runner sets this name to "write", "update" or "verify"
KEPT_RECORD = "_kept"  # and this to the path of a record whose points "write" keeps
CONCLUSIONS = ("answer.csv", "errata.csv", "summary.csv")  # files that not every run writes


def is_item(file_name: str) -> bool:
    """Whether a file belongs to one figure or table."""
    return bool(ITEM_NAME.fullmatch(PurePath(file_name).stem))


def is_result(file_name: str) -> bool:
    """Whether a file is one that some runs of a chapter write, and others do not."""
    return is_item(file_name) or file_name in (*CONCLUSIONS, "claims.csv", "standings.csv")
