"""The legend, in columns below the axes. All of a chart's annotations go here, so no labels overlap."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from drumplots.document import Series
from drumplots.figures.marks import line_options, marker_options, patch_colour, ring_options
from drumplots.figures.style import INK
from drumplots.figures.text import LINE_SPACING, put_lines, width_of, wrap

SIZE = 7.5
KEY_WIDTH = 25.0
GUTTER = 9.0
LEADING = 2.5


@dataclass(frozen=True)
class Entry:
    """Its place is in points from the legend's upper left corner."""

    series: int
    lines: list[str]
    left: float
    top: float
    width: float
    height: float


def lay_out(series: list[Series], width: float) -> list[Entry]:
    """Uses the most columns, up to three, in which no name has to be wrapped."""
    named = [(index, each["name"]) for index, each in enumerate(series) if each["name"]]
    for count in (3, 2, 1):
        depth = -(-len(named) // count) or 1
        columns = [named[start:][:depth] for start in range(0, len(named), depth)]
        widths = [KEY_WIDTH + max(width_of(name, SIZE) for _, name in column) for column in columns]
        if sum(widths) + GUTTER * (len(widths) - 1) <= width:
            break
    entries = []
    left = 0.0
    for column, column_width in zip(columns, widths):
        top = 0.0
        for index, name in column:
            lines = wrap(name, width - KEY_WIDTH, SIZE)
            height = len(lines) * SIZE * LINE_SPACING + LEADING
            entries.append(Entry(index, lines, left, top, min(column_width, width), height))
            top += height
        left += column_width + GUTTER
    return entries


def height_of(entries: list[Entry]) -> float:
    return max((entry.top + entry.height for entry in entries), default=0.0)


def key_options(series: Series, in_rows: bool) -> dict[str, Any]:
    if series["kind"] in ("bars", "band"):
        return {"color": patch_colour(series), "linewidth": 7, "solid_capstyle": "butt"}
    if series["kind"] == "whiskers":
        return {"color": INK, "linewidth": 0.7, "marker": "|", "markersize": 4, "markevery": [0, 2]}
    if series["kind"] == "rings":
        return {**ring_options(series), "markevery": [1]}
    options = line_options(series)
    if series["kind"] == "points":
        options.update(marker_options(series), markevery=[1])
        if in_rows:
            options["linestyle"] = "none"
    return options


def draw_entry(figure: Figure, entry: Entry, series: Series, in_rows: bool, left: float, top: float) -> None:
    x, y = left + entry.left, top - entry.top
    gid = f"key-{entry.series}"
    xs = [(x + offset) / 72 for offset in (0, 10, 20)]
    figure.add_artist(
        Line2D(
            xs,
            [(y - 0.66 * SIZE) / 72] * 3,
            transform=figure.dpi_scale_trans,
            gid=f"{gid}-line",
            **key_options(series, in_rows),
        )
    )
    put_lines(figure, entry.lines, x + KEY_WIDTH, y, SIZE, gid=gid)
