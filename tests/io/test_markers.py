import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictonet.io.markers import find_seizures
from ictonet.model.events import Annotation

ONSETS = [
    *("sz onset", "eeg sz start", "onset", "definite onset", "Z ELECTROGRAPHIC ONS", "Anfall"),
    *("crise", "Z ELELCTROGRAPHIC ON", "Seizure #3", "SeizureOnset", "sz_onset", "SZ1 START"),
    *("siezure", "seizure osnet", "Anfallsbeginn", "Début de crise", "onset TT1, PST1, MST"),
    *("subclinical seizure", "ictal onset", "UEO", "left temporal seizure", "Seizure onset LA1-3"),
    *("sz onset, no clinical signs", "sz w/o clinical signs", "EEG onset before clinical"),
    *("Seizure from sleep", "onset RH spreads to LH", "Anfallsmuster Beginn", "tonic sz onset"),
]
ENDS = [
    *("offset", "eeg sz end", "seizure off", "Z ELECTROGRAPHIC END", "Z SEIZURE OVER", "OVER"),
    *("offset with attenuta", "Anfallsende", "Anfall Ende", "fin de crise", "end of seizure"),
    *("sz ofset", "szend", "seizure stops", "seizure terminated", "sz resolves"),
]
NEITHER = [
    *("clinical onset", "clincial osnet", "LIKELY CLINICAL ONSE", "Z NO RESPONSE", "A1+A2 OFF"),
    *("Segment: REC START", "I think I am having a seizure", "Z CLINICAL END", "sleep onset"),
    *("Z 2 MINUTE SEIZURE", "Z 2.5MIN SZ", "?onset of facial aut", "no seizure", "postictal"),
    *("off on left", "Z RSF OVER", "Z ICTAL CRY", "EEG start", "lights off", "stimulus offset"),
    *("klinischer Anfallsbeginn", "Unfall", "Z BUILDING MORE OVER", "Recording ends", "off"),
    *("seizure onset zone mapping", "end of visit", "DC offset", "onset jerking"),
    *("Offset calibration", "no clinical seizure", "sz spreads", "jerking ends", "done"),
    *("sz onset (clinical)", "klin. Anfallsbeginn"),
]


def spans(*markers):
    found = find_seizures([Annotation(time, 0, text) for time, text in markers])
    return tuple([(s.onset, s.end) for s in seizures] for seizures in found)


@pytest.mark.parametrize("text", ONSETS)
def test_onsets(text):
    assert spans((10, text)) == ([(10, None)], [])


@pytest.mark.parametrize("text", ENDS)
def test_ends(text):
    assert spans((10, "onset"), (50, text)) == ([(10, 50)], [])
    assert spans((50, text)) == ([], [])


@pytest.mark.parametrize("text", NEITHER)
def test_neither(text):
    assert spans((10, text)) == ([], [])
    assert spans((10, "onset"), (50, text)) == ([(10, None)], [])


@pytest.mark.parametrize(
    "text",
    [
        "SZ EVENT # (PB SZ)",
        "Patient Event",
        "seizure?",
        "possible sz",
        "Clinical seizure",
        "SzDetect",
    ],
)
def test_suggestions(text):
    assert spans((10, text)) == ([], [(10, None)])
    assert spans((10, text), (30, "onset"), (50, "offset")) == ([(30, 50)], [])


def test_an_end_confirms_a_questioned_onset_but_not_a_button():
    assert spans((10, "?onset"), (50, "offset")) == ([(10, 50)], [])
    assert spans((10, "SZ EVENT"), (50, "offset")) == ([], [(10, 50)])


def test_an_event_seen_in_the_eeg_is_the_onset_only_with_an_end_and_no_better_onset():
    event, end = (10, "SZ EVENT # (EEG SZ)"), (50, "Z ELECTROGRAPHIC END")
    assert spans(event) == ([], [(10, None)])
    assert spans(event, end) == ([(10, 50)], [])
    assert spans(event, (33, "Z ELECTROGRAPHIC ONS"), end) == ([(33, 50)], [])
    assert spans((10, "SZ EVENT # (PB SZ)"), end) == ([], [(10, 50)])
    assert spans((10, "EEG seizure detected"), end) == ([], [(10, 50)])


def test_a_seizure_on_one_side_ends_with_that_side():
    onset, end = (10, "left temporal sz"), (50, "left temporal sz end")
    assert spans(onset, end, (100, "sz"), (130, "sz end"))[0] == [(10, 50), (100, 130)]
    assert spans(onset, end, (60, "over on right"))[0] == [(10, 60)]
    assert spans(onset, (50, "right sz end"))[0] == [(10, None)]
    assert spans((10, "sz"), end)[0] == [(10, None)]


def test_two_onsets_before_one_end_are_one_seizure_unless_far_apart():
    assert spans((10, "onset"), (90, "sz"), (200, "offset"))[0] == [(10, 200)]
    assert spans((10, "onset"), (3000, "sz"), (3050, "offset"))[0] == [(10, None), (3000, 3050)]
    assert spans((10, "onset"), (40, "onset"))[0] == [(10, None), (40, None)]


def test_which_end_counts():
    assert spans((10, "sz"), (50, "sz end"), (60, "seizure off"), (900, "offset"))[0] == [(10, 60)]
    assert spans((10, "sz"), (50, "left over"), (60, "right over"))[0] == [(10, 60)]
    assert spans((10, "sz"), (50, "sz"), (50, "offset"), (70, "offset"))[0] == [(10, 50), (50, 70)]
    assert spans((10, "sz"), (40000, "offset"))[0] == [(10, None)]


def test_a_duration_is_an_end_and_the_origin_is_kept():
    (seizure,), _ = find_seizures([Annotation(5, 30, "Seizure"), Annotation(20, 0, "sz onset")])
    assert (seizure.span, seizure.origin) == ((5, 35), "Seizure → sz onset")


def test_an_end_marker_overrules_the_duration_of_an_onset_marker():
    (seizure,), _ = find_seizures([Annotation(5, 2, "sz onset"), Annotation(200, 2, "sz end")])
    assert seizure.span == (5, 200)


@given(
    st.lists(
        st.builds(
            Annotation,
            st.integers(0, 500),
            st.sampled_from([0, 0, 40]),
            st.sampled_from(["sz", "offset", "over", "?onset", "SZ EVENT"]) | st.text(max_size=21),
        )
    )
)
def test_seizures_are_ordered_and_apart(annotations):
    seizures, _ = find_seizures(annotations)
    edges = [edge for seizure in seizures for edge in seizure.span]
    assert edges == sorted(edges)
    assert all(s.end is None or s.end > s.onset for s in seizures)


# In whole seconds, run by run, as a model labelled them from the events tables.
DS003029 = {
    "jh101": [[(59, 80)], [(67, 276)], [(59, 80)], [(59, 85)]],
    "jh102": [[(55, 334)], [(61, 227)], [(66, 180)], [(62, None)], [(83, 250)], [(62, 200)]],
    "pt14": [[(81, 196)], [(91, 206)], [(86, 170)]],
    "pt17": [[], [(68, 200)], []],
    "pt2": [[(106, 205)], [(90, 234)], [(140, 737)]],
    "pt3": [[(108, 209)], [(97, 227)]],
    "pt7": [[(89, 120)], [(81, 144)], [(150, 212)]],
    "umf001": [[(60, 91)]],
    "ummc001": [[(31, 133)], [(31, 141)], [(63, 155)]],
}


def test_every_bids_events_table(shared_data):
    found = {}
    for table in sorted((shared_data / "bids").rglob("*events.tsv")):
        with table.open(encoding="utf-8-sig") as file:
            rows = [
                (float(r["onset"]), r["trial_type"]) for r in csv.DictReader(file, delimiter="\t")
            ]
        seizures, _ = spans(*rows)
        if "ds003029" in table.parts:
            rounded = [(round(onset), end and round(end)) for onset, end in seizures]
            found.setdefault(table.name.split("_")[0][4:], []).append(rounded)
        elif "ds004100" in table.parts:
            assert seizures == [tuple(sorted(time for time, _ in rows))]
        else:
            assert seizures == []
    assert found == DS003029
