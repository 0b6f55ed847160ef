"""The article's figures, for a notebook."""

from collections.abc import Mapping
from html import escape
from typing import Any

from ._calls import checked, run
from ._types import Input, Number, Progress


class Figure(dict[str, Any]):
    """A figure's `charts`, `tables` and `notes`, as data. A notebook shows it.

    Attributes:
        svg: The charts as one picture, or None if there are none.
    """

    def __init__(self, data: Mapping[str, Any], svg: str | None) -> None:
        super().__init__(data)
        self.svg = svg

    def _repr_svg_(self) -> str | None:
        return self.svg

    def _repr_html_(self) -> str:
        notes = (f"<p>{escape(note['text'])}</p>" for note in self["notes"])
        return "".join([self.svg or "", *map(html_table, self["tables"]), *notes])


def html_table(table: Mapping[str, Any]) -> str:
    def row(tag: str, cells: list[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    head, body = row("th", table["columns"]), "".join(row("td", cells) for cells in table["rows"])
    caption = f"<caption>{escape(table['title'])}</caption>"
    return f"<table>{caption}<thead>{head}</thead><tbody>{body}</tbody></table>"


@checked
def figure(
    name: str,
    input: Input | None = None,
    *,
    option: Mapping[str, Number] | None = None,
    progress: Progress | None = None,
) -> Figure:
    """Make one of the article's figures.

    Args:
        name: Its name, such as baselines.
        input: A scenario, run or fit, as a dict or a path, or a preset's name; by default table-1.
        option: The figure's own settings, such as {"t": 0.5}.
        progress: True for a bar, or a function that is given a dict with the `share` done.
    """
    data = run("figure", locals())
    svg = data.pop("svg")
    return Figure(data, svg)
