"""Draws each kind of series. In a chart of rows, values run along x and a point's y is its row."""

from __future__ import annotations

import math
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from drumplots.document import Series
from drumplots.figures.style import BAR_COLOURS, INK, style_of

BAND_COLOUR = "#dcdcdc"
BAR_HEIGHT = 0.62


def marker_options(series: Series) -> dict[str, Any]:
    style = style_of(series)
    hollow = style.fill == "none"
    return {
        "color": style.colour,
        "marker": style.marker,
        "markersize": 6.5 if hollow else 4.6,
        "markeredgewidth": 0.8,
        "fillstyle": style.fill,
        "markerfacecoloralt": "white",
    }


def line_options(series: Series) -> dict[str, Any]:
    style = style_of(series)
    return {"color": style.colour, "linestyle": style.dashes, "linewidth": 1.0}


def patch_colour(series: Series) -> str:
    if series["kind"] == "band":
        return BAND_COLOUR
    return "#b5b5b5" if series["group"] < 0 else BAR_COLOURS[series["group"] % len(BAR_COLOURS)]


def ring_options(series: Series) -> dict[str, Any]:
    shape = "soD"[series["variant"] % 3]
    return {"color": INK, "linestyle": "none", "marker": shape, "markersize": 9, "fillstyle": "none"}


def draw_series(axes: Axes, series: Series, in_rows: bool) -> list[Artist]:
    xs = [point["x"] for point in series["points"]]
    ys = [point["y"] for point in series["points"]]
    kind = series["kind"]
    if kind == "points":
        return draw_intervals(axes, series, in_rows, style_of(series).colour) + draw_points(
            axes, series, in_rows
        )
    if kind == "whiskers":
        return draw_intervals(axes, series, in_rows, INK)
    if kind == "guide":
        return list(axes.plot(*zip(*broken_line(series)), **line_options(series)))
    if kind == "rings":
        return list(axes.plot(xs, ys, zorder=4, **ring_options(series)))
    if kind == "vertical":
        return [axes.axvline(x, zorder=1.8, **line_options(series)) for x in xs]
    if kind == "horizontal":
        return [axes.axhline(y, zorder=1.8, **line_options(series)) for y in ys]
    spans = [(point["y"], point["low"] or 0.0, point["high"] or 0.0) for point in series["points"]]
    if kind == "bars":
        return [
            axes.barh(row, end - start, BAR_HEIGHT, start, color=patch_colour(series), linewidth=0)[0]
            for row, start, end in spans
        ]
    shade = axes.axvspan if in_rows else axes.axhspan
    return [shade(low, high, color=BAND_COLOUR, linewidth=0, zorder=0) for _, low, high in spans]


def broken_line(series: Series) -> list[tuple[float, float]]:
    """The fit where there is one, and otherwise the points. It stops where a point is missing."""
    line = []
    for index, point in enumerate(series["points"]):
        if point["after_gap"]:
            line.append((math.nan, math.nan))
        line.append(series["fit"][index] if series["fit"] else (point["x"], point["y"]))
    return line


def draw_points(axes: Axes, series: Series, in_rows: bool) -> list[Artist]:
    points = [(point["x"], point["y"]) for point in series["points"]]
    line = [] if in_rows else broken_line(series)
    artists = [Line2D(*zip(*points), linestyle="none", zorder=3, **marker_options(series))] if points else []
    if len(line) > 1:
        artists.append(Line2D(*zip(*line), **line_options(series)))
    return [axes.add_line(artist) for artist in artists]


def draw_intervals(axes: Axes, series: Series, in_rows: bool, colour: str) -> list[Artist]:
    """One broken line for all the error bars, which draws much faster than Axes.errorbar."""
    places, ends = [], []
    for point in series["points"]:
        if point["low"] is not None and point["high"] is not None:
            place = point["y"] if in_rows else point["x"]
            places += [place, place, math.nan]
            ends += [point["low"], point["high"], math.nan]
    xs, ys = (ends, places) if in_rows else (places, ends)
    line = Line2D(
        xs,
        ys,
        color=colour,
        linewidth=0.7,
        marker="|" if in_rows else "_",
        markersize=4,
        markeredgewidth=0.7,
        zorder=2.5,
    )
    return [axes.add_line(line)] if places else []
