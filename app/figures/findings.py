"""The findings in words and in tables, as they are printed."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..analysis.analysis import Analysed
from ..analysis.comparison import Column, Comparison
from ..analysis.entries import sentences
from ..analysis.summary import Cell, Table
from ..analysis.timelines import Ink
from ..model.patient import Patient
from .blocks import Block, bullet, paragraph, space, stack
from .style import HEADING

UNFINISHED = "UNFINISHED: some windows are not computed, so these numbers may change."
_OUTDATED = "Worked out before the latest change to the marks."


def finding_blocks(
    comparison: Comparison, everything: Sequence[Analysed], width: float, *, by_seizure: bool = True
) -> Iterator[Block]:
    """A block for each sentence, so that a page can break between them.

    Without `by_seizure`, those on single seizures are left to `seizure_findings`.
    """
    found = [statement.text for statement in comparison.findings]
    notes = Counter(text for analysed in everything for text in analysed.summary.missing)
    common = [text for text, count in notes.items() if count == len(everything) > 1]
    yield from _listed("The methods side by side", [], found, [*common, *comparison.missing], width)
    for analysed in everything:
        cautions = _cautions(analysed, comparison.patient)
        summary = analysed.summary
        if not by_seizure:
            summary = replace(summary, findings=[f for f in summary.findings if not f.seizure])
        own = [text for text in summary.missing if text not in common]
        yield from _listed(analysed.method.title, cautions, sentences(summary), own, width)


def seizure_findings(analysed: Analysed, number: int, width: float) -> Block:
    found = [own.sentence for own in analysed.summary.findings if own.seizure == number]
    return stack(list(_listed(analysed.method.title, [], found, [], width)), gap=0.03)


def agreement_table(comparison: Comparison) -> Table:
    rows: list[tuple[Cell, ...]] = [
        (
            column.method.title,
            column.title,
            ", ".join(comparison.contacts[row] for row in column.leaders) or None,
            *(_decimals(value, 2) for value in (column.auc, column.chance)),
            "< 0.001" if column.p < 0.001 else _decimals(column.p, 3),
            _decimals(column.consistency, 2),
        )
        for column in comparison.columns
    ]
    head = ("Method", "Score", "Highest contacts", "AUC for the SOZ", "Chance reaches", "p")
    return Table("agreement", "Each score against the marked SOZ", (*head, "Consistency (ρ)"), rows)


def score_table(comparison: Comparison) -> Table:
    """The scores that stand for each method. A contact's rank follows its value."""
    patient = comparison.patient
    columns = [column for column in comparison.columns if column.headline]

    def marks(contact: str) -> str:
        region = patient.region(contact).caption if patient.marks.soz else ""
        return ", ".join(filter(None, (region, "resected" * (contact in patient.marks.resected))))

    scores = [_ranked(column) for column in columns]
    rows = [
        (contact, marks(contact), *(own[row] for own in scores))
        for row, contact in enumerate(comparison.contacts)
    ]
    head = ("Contact", "Marks", *(column.title for column in columns))
    return Table("scores", "Each contact's scores, with its rank in brackets", head, rows)


def _ranked(column: Column) -> list[str | None]:
    """All with the decimals that give the largest value three digits."""
    largest = max((abs(value) for value in column.values if math.isfinite(value)), default=0)
    places = max(2 - math.floor(math.log10(largest or 1)), 0)
    return [
        None if math.isnan(value) else f"{_decimals(value, places)} ({rank:g})"
        for value, rank in zip(column.values, column.ranks, strict=True)
    ]


def _decimals(value: float, places: int) -> str | None:
    return None if math.isnan(value) else f"{value:z.{places}f}".replace("-", "−")


def _cautions(analysed: Analysed, patient: Patient) -> list[str]:
    cautions = {
        UNFINISHED: not analysed.complete,
        _OUTDATED: analysed.evidence.patient.marks != patient.marks,
    }
    return [text for text, applies in cautions.items() if applies]


def _listed(
    title: str, cautions: list[str], found: Sequence[str], missing: Sequence[str], width: float
) -> Iterator[Block]:
    lines = [paragraph(text, width, bold=True, ink=Ink.SOZ) for text in cautions]
    lines += [bullet(text, width) for text in found]
    lines += [bullet(text, width, ink=Ink.MUTED) for text in missing]
    if lines:
        heading = paragraph(title, width, HEADING + 0.5, bold=True)
        yield stack([space(0.04), heading, lines[0]], gap=0.03)
        yield from lines[1:]
