"""Cohorts of quickly drawn entries, without any signal behind them."""

from ictonet.analysis.cohort.chapter import Chapter
from ictonet.analysis.cohort.members import Cohort, Contribution, Member
from ictonet.analysis.cohort.outcomes import Outcome
from ictonet.analysis.cohort.stays import BETWEEN, DIRECTED, PAIRS
from ictonet.analysis.hubs.seizure import DEGREES, KINDS, Definition


def cohort_of(method, patients, outcomes=None):
    """`patients` holds, for each, the entries of its recordings."""
    members = [
        Member(
            f"P{index}",
            outcomes[index] if outcomes else Outcome.UNKNOWN,
            tuple(Contribution(None, entries={method: entry}) for entry in entries),
        )
        for index, entries in enumerate(patients)
    ]
    return Cohort(tuple(members), {method: {}})


def chapter_of(fill, cohort):
    chapter = Chapter("", "")
    fill(cohort, chapter)
    return chapter


def table_of(chapter, name):
    (table,) = (table for table in chapter.tables if table.name == name)
    return [dict(zip(table.columns, row, strict=True)) for row in table.rows]


def trial_of(chapter, question, comparison=None):
    (trial,) = (
        t for t in chapter.trials if t.question == question and comparison in (None, t.comparison)
    )
    return trial


def shares_entry(share, seizures):
    shares = dict.fromkeys(Definition, share)
    zones = {"resected": shares, "resected_or_adjacent": shares}
    return {"seizures": seizures, "hub_counts": dict.fromkeys(Definition, len(seizures)), **zones}


def hubs_entry(rng, count):
    def seizure(number):
        hub = {"contact": "A1", "electrode": "A", "time": 1.0}
        return {
            "number": number,
            "duration": 60.0,
            "end_marked": True,
            "studied": True,
            "slope": rng.random(),
            "hubs": {kind: hub | {"bin": int(rng.integers(14))} for kind in KINDS},
            "profile": {w: {d: rng.random(14).tolist() for d in DEGREES} for w in (*KINDS, "all")},
            "graph": {"links": [6.0] * 14, "spread": [None, *rng.random(13)]},
        }

    seizures = [seizure(number + 1) for number in range(count)]
    return shares_entry(None, seizures) | {"distances_mm": {"out-in": 10.0}}


def states_entry(rng, count):
    """Unbalanced: some seizures lack some states."""
    epochs, states = [], []
    for seizure in range(1, count + 1):
        for epoch, prefix in (("pre_seizure", "PS"), ("seizure", "S")):
            which = {"seizure": seizure, "epoch": epoch}
            fixed = {"end_marked": True, "windows": 30, "states": 3, "resolution": 1.0}
            epochs.append(which | fixed | {"flexibility": rng.random(), "density": 0.3})
            for place in range(rng.integers(2, 4)):
                names = "median_time_s duration_s share density type_index soz_soz soz_out out_out"
                row = {name: rng.random() + 0.2 * len(prefix) for name in names.split()}
                row["soz_soz"] += 0.2
                none = dict.fromkeys(("auc", "auc_p", "length_correlation"))
                states.append(which | {"state": f"{prefix}{place}"} | row | none)
    return {"epochs": epochs, "states": states, "shares": {"seizure": [[0.6, 0.4]] * count}}


def interactions_entry(rng, hours=10.0, lift=0.0):
    def drawn(pairs):
        return {pair: rng.random() for pair in pairs}

    def approach():
        strength = drawn(PAIRS)
        strength["f-f"] += lift
        return {
            "strength": strength,
            "index": drawn(BETWEEN),
            "rate": drawn(BETWEEN),
            "verdict": {p: str(rng.choice(["driving", "responding", "neither"])) for p in BETWEEN},
            "median_sign": {pair: int(rng.integers(-1, 2)) for pair in BETWEEN},
            "strongest_p": {pair: p / 5 for pair, p in drawn(PAIRS).items()},
            "most_directed_p": {pair: p / 5 for pair, p in drawn(DIRECTED).items()},
        }

    changes = ["increase", "decrease", "none", "undefined"]
    return {
        "form": "bias-corrected",
        "has_regions": True,
        "pairs": {pair: int(rng.integers(1, 50)) for pair in PAIRS},
        "subsets": {
            subset: {
                "hours": hours,
                "approaches": {"phase": approach(), "information": approach()},
                "correlation": drawn(PAIRS),
                "agreement": drawn(PAIRS),
            }
            for subset in ("all", "day", "night", "interictal", "preictal")
        },
        "preictal_change": {s: {p: str(rng.choice(changes)) for p in BETWEEN} for s in "RdγT"},
        "correlation_by_strength": {a: rng.random(20).tolist() for a in ("phase", "information")},
    }
