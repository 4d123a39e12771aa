import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictonet.io.labels import make_channels
from ictonet.model.contact_lists import format_contacts, parse_contacts
from ictonet.model.errors import IctonetError

STEMS = ("PD", "AST", "A", "A'", "RAF-A", "Left Hip ", "LA0", "PIFG-", "G1_", "b", "B")
LABELS = [f"{stem}{n}" for stem in STEMS for n in range(1, 5)]
LABELS += [f"RPG{n}" for n in (4, 5, 12, 13, 45)] + ["PT2", "PT3'", "PT4", "H1-H2", "H2-H3"]
LABELS += ["EKG", "N/A", "A1", "", "odd, one", 'x"y', "7", "APT1"]
CHANNELS, _ = make_channels(LABELS, [1] * len(LABELS), ["uV"] * len(LABELS))


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("PD1-3; ast1,3", "PD1|PD2|PD3|AST1|AST3"),
        ("RPG 4/5/12/13", "RPG4|RPG5|RPG12|RPG13"),
        ("PD1 to 3 and AST2.", "PD1|PD2|PD3|AST2"),
        ("PD(1,3) & AST[2-3]", "PD1|PD3|AST2|AST3"),
        ("PD: 1 bis 2; AST1+AST4", "PD1|PD2|AST1|AST4"),
        ("RPG 4 5", "RPG4|RPG5"),
        ("rpg5-12", "RPG5|RPG12"),
        ("A1-A3", "A1|A2|A3"),
        ("A 3 – 2", "A2|A3"),
        ("pd01 la2\nLA03,", "PD1|LA02|LA03"),
        ("A'1-2, 4", "A'1|A'2|A'4"),
        ("A1-2'; A4’", "A'1|A'2|A'4"),
        ("pt", "PT2|PT3'|PT4"),
        ("PT3 EKG", "PT3'|EKG"),
        ("RAF-A1-2", "RAF-A1|RAF-A2"),
        ("raf-a1-raf-a2", "RAF-A1|RAF-A2"),
        ("left hip 1-2", "Left Hip1|Left Hip2"),
        ("PIFG1, PIFG-3-4", "PIFG-1|PIFG-3|PIFG-4"),
        ("H1-H2", "H1-H2"),
        ("EEG PD 1-Ref; N/A; A1 (2)", "PD1|N/A|A1 (2)"),
        ("A PT", "A1|A2|A3|A4|PT2|PT3'|PT4"),
        ("b1 B2", "b1|B2"),
    ],
)
def test_lists_as_they_are_typed(text, names):
    assert parse_contacts(text, CHANNELS) == set(names.split("|"))


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("PD1; ZZ3", "ZZ3"),
        ("PD 9", "PD9"),
        ("PD1,9", "PD9"),
        ("PD1,7", "PD7"),
        ("PD1 to 9", "PD9"),
        ("PD1 (2)", r"\(2\)"),
        ("PD1-9", "PD9"),
        ("PD1-99999999999", "PD99999999999"),
        ("PD1-AST2", "one electrode"),
        ("PD1-", "PD1-"),
        ("PD -", "PD"),
        ("3", "3"),
        ('"PD1', '"'),
    ],
)
def test_an_unknown_contact_is_named(text, named):
    with pytest.raises(IctonetError, match=named):
        parse_contacts(text, CHANNELS)


def test_a_range_that_could_name_an_electrode_is_refused():
    labels = [f"{stem}{n}" for stem in ("LA", "TO") for n in range(1, 5)]
    channels, _ = make_channels(labels, [1] * 8, ["uV"] * 8)
    assert parse_contacts("LA1 TO4", channels) == {"LA1", "TO4"}
    with pytest.raises(IctonetError, match="two ways"):
        parse_contacts("LA1 to 4", channels)


def test_the_short_form():
    names = ["RPG13", "PD1", "PD2", "PD4", "RPG12", "LA02", "EKG"]
    assert format_contacts(names, CHANNELS) == "EKG; LA02; PD1-2,4; RPG12-13"
    assert parse_contacts(" ", CHANNELS) == set()


@given(st.sets(st.sampled_from([channel.name for channel in CHANNELS]), max_size=40))
def test_what_is_formatted_reads_back(names):
    assert parse_contacts(format_contacts(names, CHANNELS), CHANNELS) == names


@given(st.text("PDA14-,;/' \"", max_size=12))
def test_any_text_gives_channels_or_an_error(text):
    try:
        assert parse_contacts(text, CHANNELS) <= {channel.name for channel in CHANNELS}
    except IctonetError as error:
        assert "contact" in str(error) or "range" in str(error)
