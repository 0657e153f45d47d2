"""Rows as CSV."""

import csv
import io
import math
import numbers
import re
from collections.abc import Mapping, Sequence
from typing import Any

_SPREADSHEET_FORMULA = re.compile(r"\s*([=@]|[+-].*[A-Za-z][(|])")


def column_names(rows: Sequence[Mapping[str, Any]]) -> list[str]:
    """Every name that any row has, in the order in which they first appear."""
    return list(dict.fromkeys(name for row in rows for name in row))


def _field(value: Any) -> Any:
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational):
        # The digits beyond these differ between maths libraries.
        return "" if math.isnan(value) else f"{float(value) + 0:.10g}"
    if isinstance(value, str) and _SPREADSHEET_FORMULA.match(value):
        return "'" + value
    return value


def to_csv(rows: Sequence[Mapping[str, Any]]) -> str:
    """Rows as CSV, with a column for every name that any of them has."""
    columns = column_names(rows)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_field, columns))
    writer.writerows([_field(row.get(name)) for name in columns] for row in rows)
    return text.getvalue()
