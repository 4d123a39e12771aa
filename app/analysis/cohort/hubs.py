"""Hubs over a cohort, after Zubler et al. (2015): when they occur, and how degrees rise."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..charts import Bars, Chart, Lines, Series, in_rows
from ..hubs.cohort import Profile, SeizureEntry
from ..hubs.seizure import BIN_NAMES, DEGREES, HUB_NAMES, ICTAL_BINS, KINDS
from ..hubs.stay import KIND_PAIRS, quartiles
from ..hubs.stay_charts import BIN_LABEL
from ..hubs.timelines import GRAPH_QUANTITIES, MEASURES
from ..summary import Table
from ..timelines import Ink
from .chapter import Chapter, differing
from .inference import Trial, bonferroni, counted, known, one_way_anova, rank_sum
from .members import Cohort
from .resection import add_resection

_WHOSE = {**{kind: name.capitalize() for kind, name in HUB_NAMES.items()}, "all": "All contacts"}

Seizures = Sequence[tuple[str, int, SeizureEntry]]
Curves = Mapping[tuple[str, str], list[Profile]]
"""Every seizure's profile, by whose it is and by quantity."""


def fill(cohort: Cohort, chapter: Chapter) -> None:
    seizures = list(cohort.rows("hubs", "seizures"))
    if not seizures:
        chapter.missing.append("No patient has a seizure with hubs. Mark the seizures' onsets.")
        return
    add_resection(cohort, chapter)
    _times(seizures, chapter)
    _between_patients(seizures, chapter)
    _coincidence(cohort, seizures, chapter)
    _profiles([own for _, _, own in seizures if own["profile"]], chapter)
    if odd := sum(not own["studied"] for _, _, own in seizures):
        chapter.findings.append(
            f"Included, though under 10 s or over 30 min long: {counted(odd, 'seizure')}."
        )
    if unended := sum(not own["end_marked"] for _, _, own in seizures):
        chapter.findings.append(
            f"The bins of {counted(unended, 'seizure')} rest on an assumed end."
        )


def _times(seizures: Seizures, chapter: Chapter) -> None:
    every = [own for _, _, own in seizures]
    slopes = known(own["slope"] for own in every)
    bar = np.quantile(slopes, 0.75) if len(slopes) else -np.inf
    quiet = [own for own in every if own["slope"] is not None and own["slope"] < bar]
    sets = [("total", "all", every), ("total", "quiet", quiet)]
    sets += [(kind, "all", every) for kind in ("out", "in")]
    panels, rows = [], []
    for kind, which, own in (one for one in sets if one[2]):
        counts = np.bincount([s["hubs"][kind]["bin"] for s in own], minlength=len(BIN_NAMES))
        rows += [(kind, which, b, int(c), len(own)) for b, c in zip(BIN_NAMES, counts, strict=True)]
        title = _WHOSE[kind] + (", quieter margins" if which == "quiet" else "")
        chapter.findings.append(
            f"{title}: during the seizure in {counts[ICTAL_BINS].sum()} of "
            f"{counted(len(own), 'seizure')}."
        )
        panels.append(
            Bars(
                title=f"{title} (n = {len(own)})",
                x_label=BIN_LABEL,
                y_label="Seizures",
                categories=BIN_NAMES,
                shaded=ICTAL_BINS,
                series=(Series("", counts.astype(float), Ink(kind)),),
            )
        )
    columns = ("hub", "which_seizures", "bin", "seizures", "of_seizures")
    chapter.tables.append(Table("times", "When the hubs occur", columns, rows))
    caption = (
        "Each seizure is cut into ten equal bins, with two before and two after it. Quieter "
        "margins: the mean absolute slope before and after is below the cohort's 75th percentile."
    )
    chapter.charts.append(Chart("times", "When the hubs occur", caption, in_rows(panels)))


def _between_patients(seizures: Seizures, chapter: Chapter) -> None:
    for kind in KINDS:
        bins: dict[str, list[int]] = {}
        for patient, _, own in seizures:
            bins.setdefault(patient, []).append(own["hubs"][kind]["bin"])
        groups = [known(own) for own in bins.values() if len(own) > 1]
        question = f"Bin of the {HUB_NAMES[kind]}"
        trial = one_way_anova(question, "between patients", groups, sum(map(len, groups)))
        if len(groups) < 2:
            trial = replace(trial, why_not="it needs two patients with two seizures each")
        chapter.trials.append(trial)
        patients = "patients" if trial.why_not else f"{len(groups)} patients with several seizures"
        chapter.tell(f"{question}, between {patients}", trial)
    rows = [
        (
            *(patient, recording, own["number"], own["duration"], own["end_marked"], own["slope"]),
            *(kind, hub["contact"], hub["time"], BIN_NAMES[hub["bin"]]),
        )
        for patient, recording, own in seizures
        for kind, hub in own["hubs"].items()
    ]
    columns = ("patient", "recording", "seizure", "duration_s", "end_marked", "slope_uv_per_ms")
    of_hub = ("hub", "contact", "time_s", "bin")
    chapter.tables.append(Table("seizures", "Each seizure's hubs", columns + of_hub, rows))


def _coincidence(cohort: Cohort, seizures: Seizures, chapter: Chapter) -> None:
    distances = [
        (member.label, number, pair, mm)
        for member in cohort.members
        for number, entry in member.entries("hubs").items()
        for pair, mm in entry["distances_mm"].items()
    ]
    columns = ("patient", "recording", "hubs", "distance_mm")
    chapter.tables.append(Table("distances", "Between the most frequent hubs", columns, distances))
    hubs: list = [own["hubs"] for _, _, own in seizures]
    rows: list = [
        (
            ", ".join(kinds),
            *(
                sum(len({own[kind][what] for kind in kinds}) == 1 for own in hubs)
                for what in ("contact", "time")
            ),
            len(hubs),
        )
        for kinds in (*KIND_PAIRS, KINDS)
    ]
    columns = ("hubs", "same_contact", "same_time", "of_seizures")
    table = Table("coincidence", "How often the hubs coincide", columns, rows)
    chapter.tables.append(table)
    chapter.charts.append(Chart(table.name, table.title, "Numbers of seizures.", ((table,),)))


def _profiles(seizures: Sequence[SeizureEntry], chapter: Chapter) -> None:
    if not seizures:
        chapter.missing.append("Degrees per bin need a seizure of at least 20 s.")
        return
    # Over all contacts, out minus in is zero by definition.
    keys = [(whose, d) for d in DEGREES for whose in _WHOSE if (whose, d) != ("all", "net")]
    curves = {(w, d): [own["profile"][w][d] for own in seizures] for w, d in keys}
    curves |= {("all", name): [own["graph"][name] for own in seizures] for name in GRAPH_QUANTITIES}
    families = {_title(*key): _against_first(_title(*key), own) for key, own in curves.items()}
    for degree in KINDS:
        title = f"{_title('total', degree)}, against all contacts"
        families[title] = _against_all(title, curves["total", degree], curves["all", degree])
    chapter.trials += [trial for family in families.values() for trial in family]
    if len(seizures) < 2:
        chapter.missing.append("Bins cannot be compared without two seizures of at least 20 s.")

    rows: list = [
        (*key, name, *map(float, values), int(count))
        for key, own in curves.items()
        for name, *values, count in zip(BIN_NAMES, *quartiles(_floats(own)), strict=True)
    ]
    columns = ("whose", "quantity", "bin", "lower_quartile", "median", "upper_quartile", "seizures")
    chapter.tables.append(Table("profile", "Degrees per bin", columns, rows))
    over = counted(len(seizures), "seizure")
    panels = [_lines(quantity, curves) for quantity in ("total", "out", "in", "net")]
    panels += [_lines(quantity, curves) for quantity in GRAPH_QUANTITIES]
    caption = "Median and quartiles over seizures. Those under 20 s are left out."
    chapter.charts.append(
        Chart("profile", f"Degrees through the seizure, over {over}", caption, in_rows(panels))
    )
    title = "Bins that differ from the first, or from all contacts"
    found = [(name, differing(family).replace(" vs p1", "")) for name, family in families.items()]
    caption = f"Two-sided Mann-Whitney U tests over {over}; p < 0.05 after Bonferroni, by row."
    table = Table("", title, ("Curve", "Bins"), found)
    chapter.charts.append(Chart("profile_tests", title, caption, ((table,),)))


def _title(whose: str, quantity: str) -> str:
    return GRAPH_QUANTITIES.get(quantity) or f"{_WHOSE[whose]}, {quantity} degree"


def _floats(profiles: Sequence[Profile]) -> list[np.ndarray]:
    return [np.array(profile, dtype=float) for profile in profiles]


def _against_first(title: str, profiles: Sequence[Profile]) -> list[Trial]:
    return bonferroni(
        [
            rank_sum(title, f"{name} vs p1", "seizure", [(own[b], own[0]) for own in profiles])
            for b, name in list(enumerate(BIN_NAMES))[1:]
        ]
    )


def _against_all(title: str, hub: Sequence[Profile], mean: Sequence[Profile]) -> list[Trial]:
    both = list(zip(hub, mean, strict=True))
    return bonferroni(
        [
            rank_sum(title, name, "seizure", [(one[b], other[b]) for one, other in both])
            for b, name in enumerate(BIN_NAMES)
        ]
    )


def _lines(quantity: str, curves: Curves) -> Lines:
    series = []
    for whose in (whose for whose, own in curves if own == quantity):
        lower, median, upper, _ = quartiles(_floats(curves[whose, quantity]))
        ink = Ink.FOURTH if whose == "all" else Ink(whose)
        series.append(Series(_WHOSE[whose], median, ink, spread=(lower, upper)))
    graph = GRAPH_QUANTITIES.get(quantity, "")
    return Lines(
        title=graph.partition(" (")[0] or MEASURES[quantity].caption,
        x_label=BIN_LABEL,
        y_label=graph or "Share of the total hub's peak",
        categories=BIN_NAMES,
        shaded=ICTAL_BINS,
        series=tuple(series),
    )
