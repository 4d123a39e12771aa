import math

import numpy as np
import pytest

from ictonet.model.channels import Channel, Kind
from ictonet.model.electrodes import Geometry, Shape
from ictonet.model.shapes import implant


def channels(**counts):
    return [
        Channel(f"{name}{n}", f"{name}{n}", Kind.INTRACRANIAL, 1, electrode=name, number=n)
        for name, count in counts.items()
        for n in range(1, count + 1)
    ]


def shapes(positions=None, **counts):
    electrodes = implant(channels(**counts), positions or {}, {}).electrodes
    return {e.name: e.geometry.columns or e.geometry.shape for e in electrodes}


def sheet(count, columns, pitch):
    """Contacts of electrode K, bent round a head and located to about half a millimetre."""
    rng = np.random.default_rng(0)
    cells = (divmod(n, columns) for n in range(count))
    points = [
        (80 * math.sin(column * pitch / 80), row * pitch, 80 * math.cos(column * pitch / 80))
        for row, column in cells
    ]
    return {f"K{n}": tuple(p + rng.normal(0, 0.3, 3)) for n, p in enumerate(points, 1)}


def test_grids_strips_and_depths_by_count_and_name():
    assert shapes(C=64, BTM=6, Gr=20, LG=16, LAD=8, LAF=10, TT=4) == {
        "C": 8,
        "Gr": 5,
        "LG": 4,
        "BTM": "strip",
        "TT": "strip",
        "LAD": "depth",
        "LAF": "depth",
    }


def test_hippocampal_names_are_depths_but_an_interhemispheric_one_is_not():
    expected = {"LAH": "depth", "RPH": "depth", "RH": "depth", "LIH": "strip"}
    assert shapes(LAH=8, RPH=8, RH=4, LIH=6) == expected


def test_a_lone_contact_is_no_grid_and_does_not_hide_a_stereotactic_implantation():
    implantation = implant([*channels(A=12, B=12, H=8), channels(C=64)[-1]], {}, {})
    assert {e.geometry.shape for e in implantation.electrodes} == {Shape.DEPTH}
    assert implantation.electrode_of["C64"].cells == {"C64": (0, 0)}


def test_among_long_depths_short_electrodes_are_depths_too():
    assert set(shapes(A=12, B=18, G=16, H=8, K=5).values()) == {"depth"}


@pytest.mark.parametrize(
    ("count", "columns", "pitch", "expected"),
    [
        (20, 4, 10, 4),
        (32, 4, 10, 4),
        (16, 8, 10, 8),
        (8, 2, 10, 2),
        (128, 16, 4, 16),
        (8, 8, 10, "strip"),
        (6, 6, 5, "depth"),
        (24, 24, 3.5, "depth"),
    ],
)
def test_coordinates_decide(count, columns, pitch, expected):
    assert shapes(sheet(count, columns, pitch), K=count) == {"K": expected}


def test_missing_or_meaningless_coordinates():
    assert shapes(dict(list(sheet(32, 4, 10).items())[3:-6]), K=32) == {"K": 4}
    assert shapes(sheet(8, 8, 10), K=64) == {"K": 8}
    assert shapes(dict.fromkeys(sheet(64, 8, 10), (0, 0, 0)), K=64) == {"K": 8}


def test_the_end_of_a_row_is_no_neighbour_of_the_next_row_s_start():
    assert implant(channels(C=64), {}, {}).neighbours(["C8"], 1) == {"C7", "C16"}


def test_a_given_shape_wins_and_no_contact_is_lost():
    unnumbered = Channel("C", "C", Kind.INTRACRANIAL, 1, electrode="C")
    implantation = implant([unnumbered, *channels(C=8)], {}, {"C": Geometry(Shape.GRID, 4)})
    assert implantation.steps("C1", "C5") == 1
    assert implantation.steps("C1", "C") is None
