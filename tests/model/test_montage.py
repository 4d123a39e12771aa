import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictonet.model.errors import IctonetError
from ictonet.model.montage import Montage, Reference, wire
from tests.model.strategies import small_patient

CONTACTS = small_patient().implantation.contacts


def signals(seed=0):
    return dict(zip(CONTACTS, np.random.default_rng(seed).normal(size=(10, 6)), strict=True))


def derive(montage, x, contacts=CONTACTS, bad=()):
    wiring = wire(montage, small_patient(bad=frozenset(bad)), contacts)
    derived = wiring.apply(np.array([x[contact] for contact in wiring.inputs]))
    return dict(zip(wiring.names, derived, strict=True))


def test_as_recorded_changes_nothing():
    np.testing.assert_equal(derive(Montage(), signals()), signals())


def test_bipolar_pairs_cross_neither_a_hole_nor_the_edge_of_a_grid():
    x = signals()
    pairs = ("D1-D2", "D4-D5", "G1-G2", "G2-G3", "G4-G5", "G5-G6")
    expected = {pair: x[pair[:2]] - x[pair[3:]] for pair in pairs}
    np.testing.assert_equal(derive(Montage(Reference.BIPOLAR), x), expected)


@pytest.mark.parametrize(
    ("reference", "centre"), [(Reference.AVERAGE, np.nanmean), (Reference.MEDIAN, np.nanmedian)]
)
@given(
    bad=st.sets(st.sampled_from(CONTACTS), max_size=4),
    missing=st.sets(st.sampled_from(CONTACTS), max_size=4),
    shown=st.lists(st.sampled_from(CONTACTS), min_size=1, unique=True),
    filler=st.sampled_from([np.nan, np.inf, -np.inf]),
)
def test_a_shared_reference_leaves_out_bad_and_missing_contacts(
    reference, centre, bad, missing, shown, filler
):
    x, with_nan = signals(), signals()
    for contact in missing:
        x[contact][2:4], with_nan[contact][2:4] = filler, np.nan
    common = centre([with_nan[contact] for contact in CONTACTS if contact not in bad], axis=0)
    derived = derive(Montage(reference), x, shown, bad)
    assert list(derived) == shown
    for contact in shown:
        np.testing.assert_allclose(derived[contact], x[contact] - common, atol=1e-12)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("reference", [Reference.AVERAGE, Reference.MEDIAN])
def test_a_gap_stays_a_gap(reference):
    x = {contact: np.array([np.nan, 1.0]) for contact in CONTACTS}
    np.testing.assert_equal(derive(Montage(reference), x)["G1"], [np.nan, 0])


def test_the_electrode_average_is_of_its_own_good_contacts():
    x = signals()
    derived = derive(Montage(Reference.ELECTRODE), x, bad={"D1", "D2", "D4", "G6"})
    grid = np.mean([x[f"G{n}"] for n in range(1, 6)], axis=0)
    np.testing.assert_allclose(derived["G6"], x["G6"] - grid)
    np.testing.assert_equal(derived["D5"], x["D5"])


def test_chosen_contacts_are_the_reference_unless_all_are_bad():
    x, montage = signals(), Montage(Reference.CONTACTS, ("G1", "G2", "D5"))
    derived = derive(montage, x, ["D1"], bad={"G2"})
    np.testing.assert_allclose(derived["D1"], x["D1"] - (x["G1"] + x["D5"]) / 2)
    with pytest.raises(IctonetError, match="not marked bad"):
        derive(montage, x, bad=montage.contacts)
