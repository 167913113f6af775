"""The look that all figures share, and how they are saved."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from drumplots.document import Series

INK = "#1a1a1a"
MUTED = "#595959"
FONT_SIZE = 8.5
PNG_DPI = 200

# Okabe and Ito's colours without their pale yellow, then seven of Paul Tol's.
COLOURS = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
    "#000000",
    "#882255",
    "#999933",
    "#332288",
    "#44aa99",
    "#aa4499",
    "#117733",
    "#661100",
)
# No two groups share a marker, so that colour is never needed to tell them apart.
MARKERS = ("o", "s", "D", "^", "v", "P", "X", "<", ">", "p", "*", "d", "h", "1", "+", "x", "2")
DASHES = ("solid", (0, (4, 2)), (0, (1, 1.5)), (0, (5, 1.5, 1, 1.5)), (0, (8, 2)))
FILLS = ("full", "none", "left", "bottom", "right")
# The two phases, then the data structures: dark and light in turn, so that neighbours differ in grey too.
BAR_COLOURS = (
    "#2a7ab0",
    "#a9d3ee",
    "#b2182b",
    "#88ccee",
    "#332288",
    "#ddcc77",
    "#117733",
    "#f4a582",
    "#882255",
    "#8fd6c4",
    "#6b5b1e",
    "#d9b3e6",
)


@dataclass(frozen=True)
class Style:
    colour: str
    marker: str
    dashes: object
    fill: str


def style_of(series: Series) -> Style:
    """The group picks colour and marker, the variant dashes and filling. A negative group is grey."""
    group, variant = series["group"], series["variant"]
    colour = MUTED if group < 0 else COLOURS[group % len(COLOURS)]
    marker = MARKERS[group % len(MARKERS)]
    return Style(colour, marker, DASHES[variant % len(DASHES)], FILLS[variant % len(FILLS)])


def use_style() -> None:
    matplotlib.rcdefaults()  # A user's matplotlibrc might turn on TeX or crop the figures.
    matplotlib.rcParams.update(
        {
            "font.size": FONT_SIZE,
            "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
            "text.color": INK,
            "text.hinting": "none",
            "axes.edgecolor": MUTED,
            "axes.linewidth": 0.6,
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.axisbelow": True,
            "grid.color": "#e4e4e4",
            "grid.linewidth": 0.5,
            "xtick.major.width": 0.6,
            "ytick.major.width": 0.6,
            "svg.fonttype": "none",
            "svg.hashsalt": "drumbench",
            "pdf.fonttype": 42,  # Publishers refuse the default, Type 3.
        }
    )


def save(figure: Figure, stem: Path) -> str:
    """Writes SVG, PNG and PDF, without dates so that equal results give equal files. Returns the SVG."""
    figure.savefig(f"{stem}.svg", metadata={"Date": None})
    figure.savefig(f"{stem}.png", dpi=PNG_DPI)
    figure.savefig(f"{stem}.pdf", metadata={"CreationDate": None})
    return Path(f"{stem}.svg").read_text(encoding="utf-8")
