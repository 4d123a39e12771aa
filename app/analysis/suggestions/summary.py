"""The suggestions that are still open, with a timeline of the activity behind them."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...model.arrays import Floats
from ...model.clock import format_duration, format_elapsed
from ..evidence import Evidence
from ..summary import Finding, Summary, Table
from ..timelines import Curve, Curves, Ink, Interval, Ribbon, Timeline
from .activity import active_counts, settled
from .candidates import Candidate, Status, find_candidates, marked_span, overlap

_MOST_POINTS = 20_000
_MOST_DESCRIBED = 10
_NAMED = 3


def summarise(evidence: Evidence) -> Summary:
    # Judged first, so that a chunk arriving meanwhile cannot vouch for counts made without it.
    final = settled(evidence)
    counts = np.where(final, active_counts(evidence), np.nan)
    candidates = find_candidates(evidence, counts, final)
    offered = [candidate for candidate in candidates if candidate.status is Status.OPEN]
    searched = np.count_nonzero(~np.isnan(counts)) * evidence.windows.step
    enough = len(evidence.network) >= evidence.settings["contacts"]
    findings = []
    if searched and enough:
        findings = [_overview(offered, searched), *_describe(evidence, offered)]
        findings += _check_on_marked(evidence, candidates) if final.all() else []
    return Summary(
        findings=findings,
        missing=list(_missing(evidence, searched, enough=enough, complete=bool(final.all()))),
        timelines=[_timeline(evidence, counts, offered)],
        tables=[_table(candidates)],
        suggestions=[candidate.seizure for candidate in offered],
    )


def _missing(evidence: Evidence, searched: float, *, enough: bool, complete: bool) -> Iterator[str]:
    if not enough:
        yield (
            f"A suggestion needs {evidence.settings['contacts']} active contacts, but the analysis "
            f"has only {len(evidence.network)}. Lower that number in the settings."
        )
    if not complete:
        yield "Part of the recording is not searched yet, so more suggestions may follow."
    elif not searched:
        yield "Nothing could be searched: no contact has a few seconds of signal as a baseline."


def _overview(offered: Sequence[Candidate], searched: float) -> Finding:
    count = len(offered)
    what = f"{count} possible seizures" if count > 1 else f"{count or 'No'} possible seizure"
    text = f"{what} to review in the {format_duration(searched)} searched."
    if not count:
        return Finding(f"{text} Seizures on few contacts can be missed.")
    text += " Check each onset on the traces: every analysis counts from it."
    if count > _MOST_DESCRIBED:
        text += f" The first {_MOST_DESCRIBED} are listed here."
    return Finding(text)


def _describe(evidence: Evidence, offered: Sequence[Candidate]) -> Iterator[Finding]:
    for candidate in offered[:_MOST_DESCRIBED]:
        nodes = candidate.nodes[:_NAMED]
        names = ", ".join(evidence.network.names[node] for node in nodes)
        length = ("" if candidate.ended else "at least ") + format_duration(candidate.span.duration)
        yield Finding(
            f"Possible seizure at {format_elapsed(candidate.span.start)} from the start, lasting "
            f"{length}; first seen on {names}.",
            candidate.span.start,
            nodes,
        )


def _check_on_marked(evidence: Evidence, candidates: Sequence[Candidate]) -> list[Finding]:
    """How the search fares on the seizures that are known tells how far to trust it."""
    marked = [marked_span(seizure) for seizure in evidence.patient.seizures]
    found = sum(any(overlap(span, c.span) for c in candidates) for span in marked)
    text = f"Marked seizures that the search finds: {found} of {len(marked)}."
    return [Finding(text)] if marked else []


def _timeline(evidence: Evidence, counts: Floats, offered: Sequence[Candidate]) -> Timeline:
    times, step = evidence.windows.times, evidence.windows.step
    if len(times) > _MOST_POINTS:
        # The highest of each stretch, so that no seizure is thinned away.
        step *= -(-len(times) // _MOST_POINTS)
        bins, starts = np.unique(times // step, return_index=True)
        times, counts = (bins + 0.5) * step, np.fmax.reduceat(counts, starts)
    curve = Curve("Active contacts", times, counts, Ink.TEXT)
    tracks = (
        Ribbon("Suggested", tuple(Interval(c.span, "Possible", Ink.FIRST) for c in offered)),
        Curves("Active contacts", step, (curve,), baseline=evidence.settings["contacts"]),
    )
    return Timeline("activity", "Seizure suggestions", tracks)


def _table(candidates: Sequence[Candidate]) -> Table:
    rows = [(c.seizure.onset, c.seizure.end, c.peak, c.status.value) for c in candidates]
    columns = ("onset_s", "end_s", "most_active_contacts", "status")
    return Table("suggestions", "Possible seizures", columns, rows)
