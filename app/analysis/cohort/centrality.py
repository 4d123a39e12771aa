"""Centrality over a cohort, after Geier et al. (2015): which region leads in each bin."""

from collections import Counter
from collections.abc import Sequence

from ...model.regions import Region
from ..centrality.charts import leading_bars
from ..centrality.cohort import SeizureEntry
from ..centrality.estimate import INDICES
from ..centrality.seizure import BIN_NAMES, ICTAL_BINS, INDEX_PAIRS, TIE
from ..charts import Chart, in_rows
from ..reductions import nan_mean, nan_std, number
from ..summary import Table
from .chapter import Chapter
from .inference import counted, known
from .members import Cohort

_LEADERS = {region.value: region.caption for region in Region} | {TIE: "Tie"}

Seizures = Sequence[tuple[str, int, SeizureEntry]]


def fill(cohort: Cohort, chapter: Chapter) -> None:
    entries = [(m.label, *own) for m in cohort.members for own in m.entries("centrality").items()]
    corrected = any(entry["corrected"] and entry["seizures"] for _, _, entry in entries)
    every = [(label, n, s, e["corrected"]) for label, n, e in entries for s in e["seizures"]]
    seizures = [(label, n, own) for label, n, own, form in every if form == corrected]
    if not seizures:
        chapter.missing.append("No patient has a seizure with centralities. Mark their onsets.")
        return
    if others := len(every) - len(seizures):
        chapter.missing.append(f"Left out, lacking surrogates: {counted(others, 'seizure')}.")
    form = "surrogate-corrected" if corrected else "uncorrected"
    _leading(seizures, form, chapter)
    _correlations(seizures, form, chapter)


def _leading(seizures: Seizures, form: str, chapter: Chapter) -> None:
    led = [(label, own) for label, _, own in seizures if any(own["leaders"]["strength"])]
    if not led:
        chapter.missing.append("Which region leads cannot be counted without a marked SOZ.")
        return
    patients = counted(len({label for label, _ in led}), "patient")
    over = f"{counted(len(led), 'seizure')} of {patients}"
    rows, panels = [], []
    for index in INDICES:
        by_bin = zip(*(own["leaders"][index] for _, own in led), strict=True)
        bins = [Counter(filter(None, leaders)) for leaders in by_bin]
        rows += [
            (index, form, name, caption, counts[leader], counts.total())
            for name, counts in zip(BIN_NAMES, bins, strict=True)
            for leader, caption in _LEADERS.items()
        ]
        if ictal := sum((bins[b] for b in ICTAL_BINS), Counter()):
            shares = (f"{c} {ictal[key] / ictal.total():.0%}" for key, c in _LEADERS.items())
            chapter.findings.append(
                f"Leading region by {index} ({form}), over the ictal bins of {over}: "
                f"{', '.join(shares)}."
            )
        panels.append(leading_bars(index, bins))
    columns = ("index", "form", "bin", "leader", "seizures", "of_seizures")
    chapter.tables.append(Table("leading_regions", "Which region leads", columns, rows))
    caption = (
        "The share of seizures in which each region has the highest third quartile, among those "
        "with windows in that bin. The unit is the seizure. As in the paper, there is no test."
    )
    title = f"Which region leads, over {over}, {form}"
    chapter.charts.append(Chart("leading_regions", title, caption, in_rows(panels)))


def _correlations(seizures: Seizures, form: str, chapter: Chapter) -> None:
    rows = []
    for pair in map("-".join, INDEX_PAIRS):
        r = known(own["correlations"].get(pair) for _, _, own in seizures)
        rows.append((pair, form, number(nan_mean(r)), number(nan_std(r, ddof=1)), len(r)))
    columns = ("indices", "form", "mean_r", "sd", "seizures")
    table = Table("correlations", "How far the four indices agree", columns, rows)
    chapter.tables.append(table)
    caption = "Pearson's correlation over all contacts and windows of a seizure."
    chapter.charts.append(Chart(table.name, table.title, caption, ((table,),)))
