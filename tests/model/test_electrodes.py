import networkx as nx
from hypothesis import given
from hypothesis import strategies as st

from ictonet.model.electrodes import Electrode, Geometry, Implantation, Shape


def electrode(name, numbers, columns=0):
    geometry = Geometry(Shape.GRID if columns else Shape.DEPTH, columns)
    return Electrode.numbered(name, geometry, {f"{name}{n}": n for n in numbers})


@given(st.integers(1, 8), st.integers(1, 8), st.integers(1, 3), st.data())
def test_neighbours_on_a_grid_agree_with_a_lattice(rows, columns, steps, data):
    lattice = nx.relabel_nodes(
        nx.grid_2d_graph(rows, columns), lambda cell: f"G{cell[0] * columns + cell[1] + 1}"
    )
    chosen = data.draw(st.sets(st.sampled_from(sorted(lattice)), max_size=3))
    grid = Implantation((electrode("G", range(1, rows * columns + 1), columns),))
    reached = {near for contact in chosen for near in nx.ego_graph(lattice, contact, steps)}
    assert grid.neighbours(chosen, steps) == reached - chosen


def test_the_end_of_a_row_is_far_from_the_start_of_the_next():
    assert electrode("G", range(1, 65), 8).steps("G8", "G9") == 8


def test_numbers_may_start_at_zero_come_in_any_order_and_leave_holes():
    assert electrode("G", (4, 0, 1), 2).cells == {"G0": (0, 0), "G1": (0, 1), "G4": (2, 0)}
    assert electrode("D", (10, 2)).contacts == ("D2", "D10")


def test_neighbours_stay_on_their_electrode_and_ignore_unknown_contacts():
    both = Implantation((electrode("A", (1, 2, 5)), electrode("B", (1, 2))))
    assert both.neighbours({"A2", "Z9"}, 2) == {"A1"}
    assert (both.steps("A1", "A5"), both.steps("A1", "B1")) == (4, None)


def test_distance_needs_both_coordinates():
    placed = Implantation((electrode("A", (1, 2, 3)),), {"A1": (0, 0, 1), "A2": (3, 4, 1)})
    assert (placed.distance_mm("A1", "A2"), placed.distance_mm("A1", "A3")) == (5, None)
