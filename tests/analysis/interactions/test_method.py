"""From a signal to the summary."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.signal import butter, sosfilt

from ictonet import compute
from ictonet.analysis.analysis import prepare
from ictonet.analysis.forecast import forecast
from ictonet.analysis.interactions import METHOD
from ictonet.analysis.method import Window
from ictonet.analysis.store import Store
from ictonet.io.opening import open_recording
from ictonet.model.errors import IctonetError
from tests.analysis.interactions.planted import planted, rows_of
from tests.analysis.patients import analyse, patient_of, recording_of

pytestmark = pytest.mark.filterwarnings("error")

SHORT = {"window": 2.56, "step": 2.56, "stretch": 256, "tendencies": 32}
(STAGE,) = METHOD.stages


def noise(contacts, seconds, seed=0):
    return np.random.default_rng(seed).normal(size=(contacts, round(200 * seconds)))


def stored(analysed):
    rows = range(len(analysed.evidence.windows))
    return {measure.name: analysed.evidence.read(measure.name, rows) for measure in STAGE.matrices}


def scores(analysed):
    return {score.measure.name: score.values for score in analysed.summary.scores}


def test_the_stage_gives_the_reference_values(shared_data):
    expected = np.load(shared_data / "expected" / "estimators.npz")
    found = STAGE.estimate(Window(expected["x_4096"], 200, METHOD.settings(), None))
    for name, values in found.items():
        reference = expected[name.replace("net_", "symbolic_")]
        if name.startswith("net_"):
            reference = reference - reference.T
        np.testing.assert_allclose(values, reference, atol=1e-3 if "direction" in name else 1e-5)


def test_what_is_stored_is_the_public_estimators_of_each_window(tmp_path):
    patient = patient_of(recording_of(noise(3, 50), 200))
    analysed = analyse(METHOD, patient, tmp_path, **SHORT, delta=7, m=4, lag=2)
    x = analysed.evidence.signal(17)
    expected = {
        "mean_phase_coherence": compute.mean_phase_coherence(x),
        "order_parameter": compute.order_parameter(x, 4, 2, 256, 32),
    }
    for corrected, ending in ((True, "_corrected"), (False, "")):
        transfer = compute.symbolic_transfer_entropy(x, 4, 2, corrected)
        expected[f"net_transfer_entropy{ending}"] = transfer - transfer.T
        expected[f"phase_directionality{ending}"] = compute.phase_directionality(x, 7, corrected)
    for name, values in stored(analysed).items():
        np.testing.assert_allclose(values[17], expected[name], atol=1e-6)


def test_chunks_and_threads_change_nothing(simulated, tmp_path):
    path, scenario = simulated
    recording = open_recording(path)
    patient = patient_of(recording, soz=scenario.source, bad=scenario.names[10:])
    one, two = (analyse(METHOD, patient, tmp_path / str(n), threads=n, **SHORT) for n in (1, 2))
    unchunked = replace(METHOD, stages=(replace(STAGE, chunk_windows=1000),))
    whole = stored(analyse(unchunked, patient, tmp_path / "whole", **SHORT))
    for name, values in stored(one).items():
        np.testing.assert_array_equal(values, stored(two)[name])
        np.testing.assert_allclose(values, whole[name], atol=1e-6)
    assert one.summary.for_cohort == two.summary.for_cohort


@pytest.fixture(scope="module")
def driven(tmp_path_factory):
    """A4 feeds every other contact, 40 ms later. Power falls with frequency, as in the EEG."""
    x = noise(8, 260).cumsum(axis=1)
    x[np.arange(8) != 3, 8:] += x[3, :-8]
    patient = patient_of(recording_of(x, 200), soz=["A4"])
    return analyse(METHOD, patient, tmp_path_factory.mktemp("driven"))


def test_a_planted_driver_is_found(driven):
    assert np.argmax(scores(driven)["net_outflow_information_corrected"]) == 3
    rates = rows_of(driven.summary, "direction_rates")
    from_soz = [r for r in rates if r["measure"].startswith("net_") and r["regions"][0] == "f"]
    assert {(row["verdict"], row["median_sign"]) for row in from_soz} == {("driving", 1)}
    assert any("A4" in f.text and f.nodes == (3,) for f in driven.summary.findings)


def test_the_delay_chart_peaks_at_the_planted_delay(driven):
    ((analysed, lines),) = METHOD.pair_chart(driven.evidence, 3, 0, 100.0).rows
    assert "m = 5" in analysed.title
    forwards, backwards = lines.series
    assert (forwards.label, backwards.label) == ("A4 → A1", "A1 → A4")
    np.testing.assert_array_equal(forwards.x, np.arange(0, 201, 5))
    # The target's next symbol lies one sample ahead already.
    assert forwards.x[np.argmax(forwards.y)] == 35
    assert forwards.y.max() > 3 * backwards.y.max()


def test_only_the_published_form_calls_a_slow_contact_the_driver(tmp_path):
    x = noise(2, 210)
    x[0] = sosfilt(butter(4, 12, fs=200, output="sos"), x[0])
    patient = patient_of(recording_of(x, 200))
    corrected = scores(analyse(METHOD, patient, tmp_path))
    published = scores(analyse(METHOD, patient, tmp_path, corrected=False))
    assert published["net_outflow_information"][0] > 1
    assert published["net_outflow_phase"][0] > 0.3
    assert abs(corrected["net_outflow_information_corrected"][0]) < 0.03
    assert abs(corrected["net_outflow_phase_corrected"][0]) < 0.1


def test_the_forecast_covers_the_digests(tmp_path):
    patient = patient_of(recording_of(noise(24, 82), 200))
    store = Store(tmp_path)
    expected = forecast(prepare(METHOD, patient, METHOD.settings(SHORT), store), 1).bytes
    analyse(METHOD, patient, tmp_path, **SHORT)
    (entry,) = store.entries()
    assert 0.5 * expected < entry.bytes < expected


def awkward(contacts=8, pieces=None, flat=None, same=False, soz=("A1",), **marks):
    pieces = pieces or {0: 45}
    parts = [noise(contacts, seconds, start) for start, seconds in pieces.items()]
    for x in parts:
        x[flat if flat is not None else []] = 0
        x[:] = x[0] if same else x
    return patient_of(recording_of(parts, 200, starts=list(pieces)), soz=soz, **marks)


PERIODS = {"preictal": 0.003, "postictal": 0.1}
AWKWARD = {
    "no clock": ({}, {}, "no clock time"),
    "no seizure": ({}, {}, "Mark a seizure"),
    "no SOZ": ({"soz": [], "seizures": [(20, 25)]}, PERIODS, "Mark the SOZ"),
    "all SOZ": ({"contacts": 2, "soz": ["A1", "A2"]}, {}, "is a neighbour of"),
    "no neighbours": ({"bad": ["A2", "A3"]}, {}, "is a neighbour of"),
    "no inter-ictal time": ({"seizures": [(20, 25)]}, {}, "window is inter-ictal"),
    "no end": ({"seizures": [(20,)]}, PERIODS, "no end marked"),
    "one window": ({"pieces": {0: 3}}, {}, "Only 2.56 s"),
    "two windows": ({"pieces": {0: 6}}, {}, "Only 5.12 s"),
    "no window": ({"pieces": {0: 2}}, {}, "Nothing can be computed"),
    "one contact": ({"contacts": 1}, {}, "at least two"),
    "two contacts": ({"contacts": 2}, {}, "lies far from"),
    "a flat SOZ": ({"flat": 0, "seizures": [(20, 25)]}, PERIODS, "flat or missing throughout: A1."),
    "flat before": ({"flat": np.s_[:, :4200], "seizures": [(20, 25)]}, PERIODS, "clock"),
    "all flat": ({"flat": np.s_[:]}, {}, "usable signal"),
    "all but one flat": ({"flat": np.s_[1:]}, {}, "usable signal"),
    "identical contacts": ({"same": True, "seizures": [(20, 25)]}, PERIODS, "clock"),
    "gaps": ({"pieces": {0: 1, 2: 9, 20: 1, 30: 30}, "seizures": [(15, 16)]}, PERIODS, "clock"),
    "bipolar": ({}, {"reference": "bipolar"}, "clock"),
    "one bipolar pair": ({"contacts": 2}, {"reference": "bipolar"}, "at least two"),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_an_awkward_patient_gets_a_sentence_and_no_error(tmp_path, name):
    marks, changes, sentence = AWKWARD[name]
    analysed = analyse(METHOD, awkward(**marks), tmp_path, **SHORT, **changes)
    summary = analysed.summary
    assert any(sentence in note for note in summary.missing)
    assert not any("nan" in finding.text for finding in summary.findings)
    json.dumps([summary.for_cohort, *(table.rows for table in summary.tables)], allow_nan=False)
    for target in {0, len(analysed.network) - 1}:
        assert len(METHOD.pair_timeline(analysed.evidence, 0, target).tracks) == 4
        for time in (1.0, 4.0, 1e6):
            assert METHOD.pair_chart(analysed.evidence, 0, target, time).rows[0]


def test_before_anything_is_computed(tmp_path):
    analysis = prepare(METHOD, awkward(), METHOD.settings(), Store(tmp_path))
    assert analysis.summarise().summary.missing == ["No window is computed yet. Run the analysis."]
    track = METHOD.pair_timeline(analysis.evidence, 0, 1).tracks[0]
    assert np.isnan(track.curves[0].values).all()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"window": 10}, "stretch"),
        ({"delta": 4090}, "delta"),
        ({"lag": 600}, "two symbols"),
        ({"day_from": 23}, "day_from"),
        ({"m": 9}, "m must be"),
    ],
)
def test_settings_that_do_not_go_together(changes, words):
    with pytest.raises(IctonetError, match=words):
        METHOD.settings(changes)


def test_the_docs_name_every_parameter_output_score_and_table(tmp_path):
    docs = Path(__file__).parents[3] / "docs"
    page = (docs / "methods" / "interactions.md").read_text(encoding="utf-8")
    summary = planted(tmp_path).summarise().summary
    named = [*METHOD.parameters, *STAGE.matrices, *summary.tables]
    named += [score.measure for score in summary.scores]
    assert [item.name for item in named if f"`{item.name}`" not in page] == []


def test_the_smallest_settings_that_pass_the_check_can_be_computed(tmp_path):
    least = {"window": 0.16, "delta": 14, "stretch": 14, "tendencies": 18}
    analysed = analyse(METHOD, awkward(), tmp_path, **least)
    assert all(np.isfinite(values).all() for values in stored(analysed).values())
    assert len(METHOD.pair_chart(analysed.evidence, 0, 1, 0.1).rows[0][0].series) == 2
