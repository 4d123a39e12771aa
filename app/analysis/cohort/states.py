"""Network states over a cohort, after Khambhati et al. (2015)."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from ...model.arrays import Floats
from ..charts import Boxes, Chart, Guide, Samples, in_rows
from ..states.cohort import EpochRow, StateRow
from ..states.epochs import Phase
from ..states.events import GEOGRAPHIES
from ..states.seizure_charts import GEOGRAPHY_INKS
from ..summary import Table
from ..timelines import Ink
from .chapter import Chapter, exceeding
from .inference import counted, known, one_way_anova, paired_t, tukey, two_way_anova
from .members import Cohort

_PHASES = {Phase.PRE: Ink.MUTED, Phase.SEIZURE: Ink.SEIZURE}
_STATES = ("PS0", "PS1", "PS2", "S0", "S1", "S2")
_QUANTITIES = {
    "density": ("Density", "Mean weight"),
    "type_index": ("Weak or strong", "Type index"),
    "length_correlation": ("Length against weight, in grids", "Spearman's ρ"),
}
_WEIGHTS = dict(zip(GEOGRAPHIES, ("soz_soz", "soz_out", "out_out"), strict=True))
_LONGEST_SHOWN = 6
_UNIT = (
    "Each seizure gives one value for each of its states, which are named by their order in "
    "time. As in the paper, the tests treat these values as independent."
)

Rows = Sequence[tuple[str, int, Mapping[str, Any]]]


def fill(cohort: Cohort, chapter: Chapter) -> None:
    epochs, states = (list(cohort.rows("states", key)) for key in ("epochs", "states"))
    if not states:
        chapter.missing.append("No patient has a seizure with states. Mark the seizures' onsets.")
        return
    for name, kind, rows in (("epochs", EpochRow, epochs), ("states", StateRow, states)):
        columns = tuple(kind.__annotations__)
        cells: list = [(label, n, *(row[column] for column in columns)) for label, n, row in rows]
        chapter.tables.append(Table(name, name, ("patient", "recording", *columns), cells))
    _flexibility(cohort, epochs, chapter)
    _over_states(states, chapter)
    _geography(states, chapter)


def _flexibility(cohort: Cohort, epochs: Rows, chapter: Chapter) -> None:
    by_seizure: dict[tuple, dict[str, float]] = {}
    for label, number, row in epochs:
        if row["flexibility"] is not None:
            own = by_seizure.setdefault((label, number, row["seizure"]), {})
            own[row["epoch"]] = row["flexibility"]
    paired = [own for own in by_seizure.values() if own.keys() >= _PHASES.keys()]
    before, during = (known(own[phase] for own in paired) for phase in _PHASES)
    trial = paired_t("Flexibility", "pre-seizure − seizure", before, during)
    chapter.trials.append(trial)
    means = f", {before.mean():.2f} before and {during.mean():.2f} during" if paired else ""
    chapter.tell(f"Flexibility{means}", trial)

    entries = [entry for member in cohort.members for entry in member.entries("states").values()]
    durations = []
    for phase, ink in _PHASES.items():
        shares = [own for entry in entries for own in entry["shares"].get(phase, []) if own]
        padded = np.zeros((len(shares), _LONGEST_SHOWN))
        for line, longest_first in zip(padded, shares, strict=True):
            line[: len(longest_first)] = longest_first[:_LONGEST_SHOWN]
        durations.append(Samples(phase.caption.capitalize(), list(100 * padded.T), ink))
    panels = (
        Boxes(
            title=f"Flexibility, {counted(len(paired), 'seizure')}",
            y_label="State changes per step",
            categories=tuple(phase.caption for phase in _PHASES),
            y_limits=(0, 1),
            groups=(Samples("", [before, during], Ink.MUTED),),
        ),
        Boxes(
            title="Duration of states",
            x_label="State, longest first",
            y_label="Share of the epoch (%)",
            categories=tuple(str(place + 1) for place in range(_LONGEST_SHOWN)),
            groups=tuple(durations),
        ),
    )
    caption = f"One value per seizure. Flexibility: {trial.result}."
    chapter.charts.append(
        Chart("flexibility", "How quickly the network changes state", caption, (panels,))
    )


def _by_state(states: Rows, column: str) -> dict[str, Floats]:
    return {s: known(row[column] for _, _, row in states if row["state"] == s) for s in _STATES}


def _seizures(states: Rows, *columns: str) -> int:
    valued = (one for one in states if any(one[2][column] is not None for column in columns))
    return len({(label, number, row["seizure"]) for label, number, row in valued})


def _boxes(title: str, y_label: str, *groups: Samples, **more: Any) -> Boxes:
    return Boxes(
        title=title, y_label=y_label, categories=_STATES, shaded=range(3, 6), groups=groups, **more
    )


def _over_states(states: Rows, chapter: Chapter) -> None:
    panels, rows = [], []
    for column, (title, y_label) in _QUANTITIES.items():
        groups, n = _by_state(states, column), _seizures(states, column)
        trial = one_way_anova(title, "between states", groups.values(), n)
        if not n:
            trial = replace(trial, why_not="no seizure has this value")
        pairs = tukey(title, groups, combinations(_STATES, 2), n)
        chapter.trials += [trial, *pairs]
        chapter.tell(f"{title}, between states", trial)
        if n:
            panels.append(_boxes(title, y_label, Samples("", list(groups.values()), Ink.MUTED)))
            rows.append((title, n, trial.statistic, trial.p, exceeding(pairs)))
    head = ("Quantity", "Seizures", "F", "p", "States that differ (Tukey, p < 0.05)")
    table = Table("", "One-way ANOVA", head, rows)
    chapter.charts.append(
        Chart("measures", "The states' connections", _UNIT, (*in_rows(panels), (table,)))
    )


def _geography(states: Rows, chapter: Chapter) -> None:
    weights = {place: _by_state(states, column) for place, column in _WEIGHTS.items()}
    cells = {(place, s): values for place, own in weights.items() for s, values in own.items()}
    n = _seizures(states, *_WEIGHTS.values())
    effects = two_way_anova("Mean weight", ("geography", "state"), cells, n)
    chapter.trials += effects
    if not n:
        chapter.missing.append("Weights cannot be compared by geography without a marked SOZ.")
        return
    for trial in effects:
        chapter.tell(f"Mean weight, by {trial.comparison}", trial)
    families = {
        **{s: [f"{place} {s}" for place in _WEIGHTS] for s in _STATES},
        **{place: [f"{place} {s}" for s in _STATES] for place in _WEIGHTS},
    }
    named, rows = {" ".join(key): values for key, values in cells.items()}, []
    for within, names in families.items():
        pairs = tukey("Mean weight", named, combinations(names, 2), n)
        chapter.trials += pairs
        short = [replace(t, comparison=_without(within, t.comparison)) for t in pairs]
        rows.append((within, exceeding(short)))
    table = Table("", "Pairs that differ (Tukey, p < 0.05)", ("Within", "Pairs"), rows)
    groups = [
        Samples(place, list(own.values()), ink)
        for (place, own), ink in zip(weights.items(), GEOGRAPHY_INKS, strict=True)
    ]
    areas = Samples("", list(_by_state(states, "auc").values()), Ink.MUTED)
    chance = {"y_limits": (0, 1), "guides": (Guide("Chance", 0.5, 0.5),)}
    panels = (
        _boxes("Geography", "Mean weight", *groups),
        _boxes("Finding SOZ-SOZ connections by weight", "AUC", areas, **chance),
    )
    title = f"Connections and the SOZ, over {counted(n, 'seizure')}"
    chapter.charts.append(Chart("geography", title, _UNIT, (panels, (table,))))


def _without(word: str, text: str) -> str:
    return " ".join(own for own in text.split() if own != word)
