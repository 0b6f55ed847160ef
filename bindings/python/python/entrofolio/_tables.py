"""Frames and arrays as the text of a table, so that they are read exactly as a file is.

narwhals is not used: it hides pandas' index and stacked columns, which are most of the work here,
and of polars only `write_csv` is needed. Neither library is imported unless the user has done so.
"""

import sys
from dataclasses import dataclass
from typing import Any

import numpy as np

# Consecutive numbers in an index without a name are years if they lie here, and else rows' numbers.
YEARS = range(1800, 2101)
# From here up such numbers may be dates, such as 180001 for January 1800.
FIRST_MONTH = 180001


def is_pandas(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.Series | pandas.DataFrame)


def is_polars(value: object) -> bool:
    polars = sys.modules.get("polars")
    return polars is not None and isinstance(
        value, polars.Series | polars.DataFrame | polars.LazyFrame
    )


def is_table(value: object) -> bool:
    is_array = isinstance(value, np.ndarray) and value.ndim in (1, 2)
    return is_array or is_pandas(value) or is_polars(value)


def as_text(label: object) -> str:
    """A label as it is compared with an asset's name."""
    return " ".join(str(label).split())


@dataclass(frozen=True)
class Written:
    """A table's text, and where its frame's cells stand in that."""

    text: str
    frame: Any
    is_series: bool = False
    header_lines: int = 1
    index_columns: int = 0

    def rows(self, lines: list[int]) -> list[int] | None:
        """The frame's rows on these lines. None if a cell's line break has shifted them."""
        if self.text.count("\n") != self.header_lines + len(self.frame):
            return None
        return [line - 1 - self.header_lines for line in lines]


def written(option: str, table: Any, lacks_dates: bool = False) -> Written:
    """`lacks_dates` says that whole numbers in an index without a name are no dates."""
    unnamed = {"file": "value", "weights": "holding"}.get(option, option)
    if is_pandas(table):
        is_series = table.ndim == 1
        if is_series:
            table = table.to_frame(unnamed if table.name is None else table.name)
        return from_pandas(table, is_series, lacks_dates or option == "policy")
    if is_polars(table):
        is_series = hasattr(table, "to_frame")
        frame = table.to_frame(table.name or unnamed) if is_series else table.lazy().collect()
        return from_polars(frame, is_series)
    return from_array(table)


def from_pandas(frame: Any, is_series: bool, lacks_dates: bool) -> Written:
    index, columns = as_dates(frame.index), as_dates(frame.columns)
    has_index = True
    if index.nlevels == 1 and index.name is None:
        if index.dtype.kind not in "iu":
            index = index.rename("date")
        elif lacks_dates or not may_be_dates(index):
            index, has_index = range(len(frame)), has_number(columns)
    table = frame.set_axis(index).set_axis(columns, axis=1)
    text, header = (one.to_csv(index=has_index, lineterminator="\n") for one in (table, table[:0]))
    return Written(text, frame, is_series, header.count("\n"), table.index.nlevels * has_index)


def as_dates(labels: Any) -> Any:
    """A period stands for its last day."""
    if isinstance(labels, sys.modules["pandas"].PeriodIndex):
        return labels.to_timestamp(how="end").normalize()
    return labels


def may_be_dates(index: Any) -> bool:
    if len(index) == 0:
        return False
    first, last = int(index.min()), int(index.max())
    return first >= FIRST_MONTH or (
        first in YEARS and last in YEARS and last - first + 1 == len(index)
    )


def has_number(labels: Any) -> bool:
    """Such a header is told from the data by its blank corner over the rows' numbers."""
    return any(str(label).replace(".", "").lstrip("-").isdigit() for label in labels)


def from_polars(frame: Any, is_series: bool) -> Written:
    if not has_number(frame.columns):
        return Written(frame.write_csv(), frame, is_series)
    return Written(frame.with_row_index("").write_csv(), frame, is_series, index_columns=1)


def from_array(array: Any) -> Written:
    if array.dtype.names:
        rows = [array.dtype.names, *array.tolist()]
    else:
        rows = (array[:, None] if array.ndim == 1 else array).tolist()
    return Written("".join(",".join(map(str, row)) + "\n" for row in rows), array)
