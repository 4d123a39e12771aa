import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictonet.analysis.parameters import Parameter
from ictonet.analysis.registry import METHODS, find_method
from ictonet.model.errors import IctonetError
from tests.analysis.probe import PROBE

COUNT = Parameter("count", "Count", int, 3, "", limits=(1, 10))
EDGE = Parameter("edge", "Edge", float, None, "", "Hz", (0.5, 70), none_means="automatic")
FLAG = Parameter("flag", "Flag", bool, True, "")
SIDE = Parameter("side", "Side", str, "left", "", choices=("left", "right"))


@pytest.mark.parametrize(
    ("parameter", "given_value", "value"),
    [
        (COUNT, " 7 ", 7),
        (COUNT, 7.0, 7),
        (EDGE, "12,5", 12.5),
        (EDGE, 70, 70.0),
        (EDGE, "None", None),
        (FLAG, "Off", False),
        (FLAG, "1", True),
        (SIDE, " Right", "right"),
    ],
)
def test_values_are_read_as_people_type_them(parameter, given_value, value):
    checked = parameter.check(given_value)
    assert (checked, type(checked)) == (value, type(value))


@pytest.mark.parametrize(
    ("parameter", "value"),
    [
        *((COUNT, value) for value in (0, 2.5, True, None, "many", [1], 10**400)),
        *((EDGE, value) for value in (71, math.nan, "inf", "1,2,3")),
        (FLAG, "perhaps"),
        (SIDE, "middle"),
        (SIDE, 1),
    ],
    ids=lambda value: getattr(value, "name", str(value)[:8]),
)
def test_a_bad_value_is_refused_with_what_is_allowed(parameter, value):
    with pytest.raises(IctonetError, match=f"^{parameter.name} must be {parameter.allowed}, not"):
        parameter.check(value)


@given(st.sampled_from([COUNT, EDGE, FLAG, SIDE]), st.text() | st.floats() | st.integers())
def test_any_value_is_refused_or_settles(parameter, value):
    try:
        checked = parameter.check(value)
    except IctonetError as error:
        assert "\n" not in str(error)
    else:
        assert parameter.check(str(checked)) == checked


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"gian": 2}, "no parameter 'gian'; there are high_pass"),
        ({"high_pass": 40}, "high_pass must lie below"),
        ({"window": 0.1}, "32 to"),
        ({"reference": "contacts"}, "needs reference_contacts"),
    ],
)
def test_errors_name_the_method_and_the_cause(changes, words):
    with pytest.raises(IctonetError, match=f"^probe: .*{words}"):
        PROBE.settings(changes)


def test_an_unknown_method_is_answered_with_the_known_ones():
    with pytest.raises(IctonetError, match="there are hubs, centrality, states"):
        find_method("hub")


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_every_method_declares_sound_parameters(method):
    settings = method.settings()
    assert len(settings) == len(method.parameters)
    assert method.settings({name: str(value) for name, value in settings.items()}) == settings
    assert all(p.caption and p.help.endswith(".") for p in method.parameters)
    stored = {name for stage in method.stages for name in stage.uses}
    assert stored <= {p.name for p in method.parameters if not p.live}
