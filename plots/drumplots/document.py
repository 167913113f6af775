"""The document that the harness hands over. harness/report/document.hpp explains each field."""

from __future__ import annotations

import json
import re
from typing import Any, Literal, TypedDict, cast

# A file's name may hold these, which SVG and LaTeX cannot.
CONTROL_CHARACTERS = re.compile("[\x00-\x1f\x7f-\x9f\ufffe\uffff]")


class Point(TypedDict):
    x: float
    y: float
    low: float | None
    high: float | None
    readout: str
    after_gap: bool


class Series(TypedDict):
    name: str
    kind: Literal["points", "bars", "whiskers", "guide", "vertical", "horizontal", "rings", "band"]
    group: int
    variant: int
    points: list[Point]
    fit: list[tuple[float, float]]


class Axis(TypedDict):
    label: str
    log: bool


class Row(TypedDict):
    label: str
    note: str


class Chart(TypedDict):
    id: str
    title: str
    subtitle: str
    caption: str
    x: Axis
    y: Axis
    rows: list[Row]
    series: list[Series]


class Column(TypedDict):
    name: str
    kind: Literal["text", "prose", "verdict", "number", "interval"]


class Cell(TypedDict):
    text: str
    range: str
    value: float | None
    low: float | None
    high: float | None


class Table(TypedDict):
    id: str
    title: str
    caption: str
    folded: bool
    columns: list[Column]
    rows: list[list[Cell]]


class PictureFrame(TypedDict):
    outlines: list[list[tuple[float, float]]]
    cells: list[list[tuple[float, float]]]


class Picture(TypedDict):
    title: str
    caption: str
    walls: int
    travel: list[float]
    frames: list[PictureFrame]


class Gap(TypedDict):
    what: str
    command: str


class Section(TypedDict):
    id: str
    title: str
    paragraphs: list[str]
    charts: list[Chart]
    tables: list[Table]
    gaps: list[Gap]


class Answer(TypedDict):
    question: str
    lead: str
    detail: str
    command: str
    table: Table


class Answers(TypedDict):
    machine: str
    warnings: list[str]
    answers: list[Answer]


class Document(TypedDict):
    subtitle: str
    answers: list[Answers]
    headline: Chart | None
    picture: Picture | None
    sections: list[Section]


def parse(text: str) -> Document:
    def printable(members: dict[str, Any]) -> dict[str, Any]:
        return {
            key: CONTROL_CHARACTERS.sub(" ", value) if isinstance(value, str) else value
            for key, value in members.items()
        }

    return cast(Document, json.loads(text, object_hook=printable))
