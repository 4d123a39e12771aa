"""Whether hubs were resected more often in seizure-free patients (Zubler et al. 2015, figure 6)."""

from collections.abc import Mapping

from ...model.arrays import Floats
from ..charts import Boxes, Chart, Samples, in_rows
from ..hubs.seizure import HUB_NAMES, Definition
from ..summary import Table
from ..timelines import Ink
from .chapter import Chapter, weighted_mean
from .inference import Trial, bonferroni, known, permutation
from .members import Cohort, Member
from .outcomes import RULE, Outcome

_ZONES = ("resected", "resected_or_adjacent")
_GROUPS = (Outcome.FREE, Outcome.NOT_FREE)

Key = tuple[str, str]
"""A definition of a hub, and a zone."""

_EVERY = [(definition.value, zone) for definition in Definition for zone in _ZONES]
_PAPER = [("total", _ZONES[0]), ("total", _ZONES[1]), ("in", _ZONES[0]), ("out", _ZONES[0])]


def add_resection(cohort: Cohort, chapter: Chapter) -> None:
    shares = {key: [(member, _share(member, key)) for member in cohort.members] for key in _EVERY}
    groups = {
        key: [known(share for m, share in own if m.outcome is group) for group in _GROUPS]
        for key, own in shares.items()
    }
    trials: dict[Key, Trial] = {}
    for family in (_PAPER, [key for key in _EVERY if key not in _PAPER]):
        made = [permutation(_title(key), " > ".join(_GROUPS), *groups[key]) for key in family]
        trials |= zip(family, bonferroni(made), strict=True)
    chapter.trials += trials.values()
    rows = [
        (member.label, member.outcome.value, *key, share)
        for key, own in shares.items()
        for member, share in own
        if share is not None
    ]
    columns = ("patient", "outcome", "hub", "zone", "share")
    chapter.tables.append(Table("resection", "Share of hubs resected", columns, rows))

    free, other = map(len, groups[_PAPER[0]])
    if not (free and other):
        chapter.missing.append(
            "Resected hubs cannot be compared by outcome. That needs patients with a seizure and "
            f"a resection in both groups; there are {free} seizure-free and {other} not."
        )
        return
    for key in _PAPER:
        first, second = (group.mean() for group in groups[key])
        chapter.findings.append(
            f"{_title(key)}: {first:.0%} in {free} seizure-free against {second:.0%} in {other} "
            f"not; {trials[key].result}."
        )
    chapter.charts.append(_chart(groups, trials))


def _share(member: Member, key: Key) -> float | None:
    """Of the hubs of all recordings together. A seizure can have none of a kind, or several."""
    (hub, zone), entries = key, member.entries("hubs").values()
    return weighted_mean((entry[zone][hub], entry["hub_counts"][hub]) for entry in entries)


def _title(key: Key) -> str:
    definition, zone = key
    hub = HUB_NAMES.get(definition, "").capitalize() or Definition(definition).caption
    return f"{hub}, {zone.replace('_', ' ')}"


def _chart(groups: Mapping[Key, list[Floats]], trials: Mapping[Key, Trial]) -> Chart:
    panels = [
        Boxes(
            title=_title(key),
            y_label="Share of a patient's hubs (%)",
            categories=tuple(
                f"{name} ({len(own)})" for name, own in zip(_GROUPS, groups[key], strict=True)
            ),
            y_limits=(0, 100),
            groups=(Samples("", [100 * own for own in groups[key]], Ink.RESECTED),),
        )
        for key in _PAPER
    ]
    rows = [
        (t.question, *(100 * own.mean() for own in groups[key]), t.n, t.p, t.p_corrected)
        for key, t in trials.items()
        if not t.why_not
    ]
    head = ("Hub", "Seizure-free (%)", "Others (%)", "Patients", "p", "p, corrected")
    return Chart(
        "resection",
        "Resected hubs and the outcome",
        "One value per patient. The permutation test is one-sided. Bonferroni's correction is "
        "over the first four rows, which the paper draws, and separately over the rest. A larger "
        f"resection holds more hubs by chance, which the test does not allow for. {RULE}",
        (*in_rows(panels), (Table("", "Mean shares, by each definition of a hub", head, rows),)),
    )
