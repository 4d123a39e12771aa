import math
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictonet.model.electrodes import Electrode, Geometry, Implantation, Shape
from ictonet.model.layout import Projection, lay_out


@st.composite
def implantations(draw):
    electrodes = []
    for letter in "ABCDEF"[: draw(st.integers(0, 6))]:
        name = letter * draw(st.integers(1, 12))
        columns = draw(st.sampled_from([0, 0, 4, 8]))
        numbers = draw(st.sets(st.integers(1, 24), min_size=1, max_size=12))
        geometry = Geometry(Shape.GRID if columns else Shape.DEPTH, columns)
        electrodes.append(Electrode.numbered(name, geometry, {f"{name}{n}": n for n in numbers}))
    places = st.tuples(*[st.integers(-80, 80)] * 3)
    contacts = [contact for electrode in electrodes for contact in electrode.cells]
    return Implantation(tuple(electrodes), {c: draw(places) for c in contacts if c[0] != "B"})


@given(implantations(), st.floats(0.2, 5))
def test_a_diagram_gives_every_contact_its_own_room(implantation, aspect):
    points = lay_out(implantation, Projection.DIAGRAM, aspect).points
    assert points.keys() == set(implantation.contacts)
    assert all(math.dist(a, b) > 0.999 for a, b in combinations(points.values(), 2))
    for electrode in implantation.electrodes:
        for (a, cell_a), (b, cell_b) in combinations(electrode.cells.items(), 2):
            assert points[b][0] - points[a][0] == pytest.approx(cell_b[1] - cell_a[1])
            assert points[b][1] - points[a][1] == pytest.approx(cell_b[0] - cell_a[0])


@given(implantations(), st.sampled_from(Projection))
def test_contacts_and_titles_lie_on_the_page(implantation, projection):
    layout = lay_out(implantation, projection)
    title_ends = [(x + 0.39 * len(name) - 0.08, y) for name, (x, y) in layout.titles.items()]
    for x, y in (*layout.points.values(), *layout.titles.values(), *title_ends):
        assert 0 <= x <= layout.size[0]
        assert 0 <= y <= layout.size[1]


@pytest.mark.parametrize("projection", list(Projection)[1:])
def test_each_side_is_labelled_with_what_lies_there(projection):
    places = {
        "Left": (-50, 0, 0),
        "Right": (50, 0, 0),
        "Anterior": (0, 50, 0),
        "Posterior": (0, -50, 0),
        "Superior": (0, 0, 50),
        "Inferior": (0, 0, -50),
    }
    numbers = {name: n for n, name in enumerate([*places, "unplaced"], 1)}
    electrode = Electrode.numbered("E", Geometry(Shape.DEPTH), numbers)
    layout = lay_out(Implantation((electrode,), places), projection)
    across, down = (sorted(layout.points, key=lambda c: layout.points[c][k]) for k in (0, 1))
    assert layout.sides == (across[0], across[-1], down[0], down[-1])
    assert layout.points.keys() == places.keys()
