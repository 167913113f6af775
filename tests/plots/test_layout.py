"""No text in a figure overlaps another or leaves the paper, however crowded the chart."""

import itertools
import math
import random

import pytest
from drumplots.figures.chart import draw_chart
from drumplots.figures.style import style_of, use_style
from drumplots.figures.ticks import scale_for
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text

LONG_NAME = r"_a_very_long_file_name_$\frac$_without_any_spaces_" * 3


def chart_of(names, sizes, in_rows):
    def points(index):
        places = [(10.0 + index, index)] if in_rows else [(size, size * (1 + index) / 7) for size in sizes]
        return [
            {"x": x, "y": y, "low": None, "high": None, "readout": "a", "after_gap": False} for x, y in places
        ]

    series = [
        {"name": name, "kind": "points", "group": index, "variant": 0, "points": points(index), "fit": []}
        for index, name in enumerate(names)
    ]
    return {
        "id": "a",
        "title": names[0],
        "subtitle": names[-1],
        "caption": "",
        "series": series,
        "x": {"label": "boxes", "log": True},
        "y": {"label": f"times as fast as {names[0][:60]}", "log": True},
        "rows": [{"label": name, "note": "1,234 (1,200–1,300)"} for name in names if in_rows],
    }


FOURTEEN = [f"quadtree-{number}:noinline, slope 1.02 ± 0.03" for number in range(14)]


@pytest.mark.parametrize(
    "names, sizes, in_rows",
    [
        (FOURTEEN, [1000, 12651], False),
        (FOURTEEN, [100000, 400000], False),
        (["a", "b"], [2, 5e7], False),
        ([LONG_NAME, "b"], [100000, 2000000], False),
        (FOURTEEN, [], True),
        ([LONG_NAME, "b", LONG_NAME], [], True),
    ],
    ids=["fourteen", "wide ticks", "many decades", "long name", "fourteen rows", "long rows"],
)
def test_labels_keep_apart(names, sizes, in_rows):
    use_style()
    figure = draw_chart(chart_of(names, sizes, in_rows)).figure
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    texts = [text for text in figure.findobj(Text) if text.get_visible() and text.get_text()]
    boxes = [(text.get_text(), text.get_window_extent(canvas.get_renderer())) for text in texts]
    assert len(boxes) > len(names)
    assert [
        name for name, box in boxes if not all(figure.bbox.contains(*corner) for corner in box.corners())
    ] == []
    assert [(a, b) for (a, one), (b, other) in itertools.combinations(boxes, 2) if one.overlaps(other)] == []


@pytest.mark.parametrize("kind, fitted", [("points", False), ("points", True), ("guide", False)])
def test_no_line_crosses_a_missing_point(kind, fitted):
    chart = chart_of(["a"], [1, 2, 8, 16], False)
    series = chart["series"][0]
    series.update(kind=kind, fit=[(point["x"], point["y"]) for point in series["points"] if fitted])
    series["points"][2]["after_gap"] = True
    (line,) = [line for line in draw_chart(chart).figure.axes[0].lines if line.get_linestyle() != "None"]
    assert [None if math.isnan(x) else x for x in line.get_xdata()] == [1, 2, None, 8, 16]


def test_fourteen_kernels_differ_without_colour():
    assert len({style_of(series).marker for series in chart_of(FOURTEEN, [1], False)["series"]}) == 14


def test_a_scale_holds_its_values_and_has_distinct_ticks():
    generator = random.Random(1)
    for _ in range(2000):
        low = 10 ** generator.uniform(-7, 8)
        values = [generator.choice([0, low, low, low]), low * (1 + 10 ** generator.uniform(-3, 7)), low]
        scale = scale_for(values, generator.random() < 0.7, generator.choice([5, 6, 8]))
        assert scale.low <= min(values) and max(values) <= scale.high
        assert not scale.log or scale.low > 0
        assert 2 <= len(set(scale.labels)) == len(scale.ticks) <= 8, values
