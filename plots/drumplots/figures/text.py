"""Measures and wraps text, so that figures are laid out once and not by trial rendering."""

from __future__ import annotations

from functools import lru_cache

from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from drumplots.figures.style import FONT_SIZE, INK

LINE_SPACING = 1.35


def literal(text: str) -> str:
    """Keeps matplotlib from reading a label with dollar signs as mathematics."""
    return text.replace("$", r"\$")


@lru_cache(maxsize=None)
def advance(character: str, weight: str) -> float:
    def span(text: str) -> float:
        font = FontProperties(size=100, weight=weight)
        return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]) / 100

    return span(f"|{character}|") - span("||")


def width_of(text: str, size: float = FONT_SIZE, weight: str = "normal") -> float:
    """In points."""
    return size * sum(advance(character, weight) for character in text)


def wrap(text: str, width: float, size: float = FONT_SIZE, weight: str = "normal") -> list[str]:
    """Breaks at spaces. A word that is wider than a line breaks after a comma, or else anywhere."""
    lines = []
    line = ""
    for character in text:
        if line and character != " " and width_of(line + character, size, weight) > width:
            head, mark, tail = line.rpartition(" " if " " in line else ",")
            lines.append(head + mark.strip() if mark else line)
            line = tail if mark else ""
        line += character
    return lines + [line] if line else lines


def put_lines(
    figure: Figure,
    lines: list[str],
    x: float,
    top: float,
    size: float = FONT_SIZE,
    weight: str = "normal",
    colour: str = INK,
    gid: str | None = None,
) -> float:
    """Writes lines downwards from `top`, in points from the lower left corner. Returns their bottom."""
    for number, line in enumerate(lines):
        figure.text(
            x / 72,
            (top - size) / 72,
            literal(line),
            size=size,
            weight=weight,
            color=colour,
            transform=figure.dpi_scale_trans,
            gid=gid and f"{gid}-{number}",
        )
        top -= size * LINE_SPACING
    return top
