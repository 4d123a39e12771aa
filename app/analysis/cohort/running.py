"""Analysing every patient, so that one's failure does not stop the others."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import contextmanager
from dataclasses import replace

from ...compute.statistics import auc
from ...io.bids.dataset import ChooseRun
from ...io.case import Case
from ...io.fault_log import log_fault
from ...io.opening import open_recording
from ...io.reading import Cancelled
from ...model.errors import IctonetError
from ...model.patient import Patient
from ...model.recording import Recording
from ...model.regions import Region
from ..analysis import Analysed, Analysis, prepare
from ..batch import Execute, finish
from ..cluster import ClusterUnusable
from ..entries import json_ready
from ..forecast import Forecast, forecast, is_long, together
from ..method import Method
from ..overrides import overridden
from ..store import Store
from .members import Candidate, Cohort, Contribution, Member, Source


class CohortRun:
    def __init__(
        self,
        methods: Sequence[Method],
        execute: Execute,
        progress: Callable[[str, float], None] = lambda label, share: None,
    ) -> None:
        """`progress` hears, on any thread, how much of a patient's computing is done."""
        self._methods, self._execute, self._progress = methods, execute, progress
        self._stopped = threading.Event()
        # A stay's summary takes much memory, so only one is made at a time.
        self._summarising = threading.Lock()
        self._owners: dict[str, str] = {}

    def run(
        self,
        candidates: Sequence[Candidate],
        at_once: int = 1,
        finished: Callable[[Member], None] = lambda member: None,
    ) -> Cohort:
        """With several patients `at_once`, a cluster has work while one is read or summarised."""
        with ThreadPoolExecutor(at_once, "ictonet-cohort") as pool:
            futures = [pool.submit(self._member, candidate) for candidate in candidates]
            try:
                for future in as_completed(futures):
                    finished(future.result())
            finally:
                self._stopped.set()
                pool.shutdown(cancel_futures=True)
        settings = {method.name: method.settings() for method in self._methods}
        return Cohort(tuple(future.result() for future in futures), settings)

    def forecast(self, candidates: Sequence[Candidate], threads: int) -> Forecast | None:
        """For the methods that cover whole recordings. What cannot be read is left to `run`."""
        methods = [method for method in self._methods if method.around is None]
        sources = [source for one in candidates for source in one.sources if methods]
        forecasts = []
        while sources:
            with _noting([]):
                opened = self._open(sources.pop())
                if isinstance(opened, list):
                    sources += opened
                    continue
                case = Case(opened)
                patient, store = Patient(opened, case.marks), Store(case.folder)
                analyses = (prepare(one, patient, one.settings(), store) for one in methods)
                forecasts += [forecast(one, threads) for one in analyses if is_long(one)]
        return together(forecasts) if forecasts else None

    def _member(self, candidate: Candidate) -> Member:
        notes, sources, seen = list(candidate.notes), list(candidate.sources), set[str]()
        recordings: list[Contribution] = []
        while sources:
            source, problems = sources.pop(0), list[str]()
            with _noting(problems):
                opened = self._open(source)
                if isinstance(opened, list):
                    sources[:0] = opened
                elif opened.fingerprint in seen:
                    notes.append(f"{_name(source)} repeats another recording, and is counted once.")
                else:
                    owner = self._owners.setdefault(opened.fingerprint, candidate.label)
                    if owner != candidate.label:
                        notes.append(f"{_name(source)} has the same signal as one of {owner}.")
                    place = len(recordings), len(recordings) + len(sources) + 1
                    recordings.append(self._analyse(candidate.label, place, source, opened, notes))
                    seen.add(opened.fingerprint)
            if problems:
                recordings.append(Contribution(source.path, tuple(problems)))
        self._progress(candidate.label, 1.0)
        notes += _unevenly_marked(recordings)
        return Member(
            candidate.label, candidate.outcome, tuple(recordings), tuple(dict.fromkeys(notes))
        )

    def _open(self, source: Source) -> Recording | list[Source]:
        """The recording or, for a subject's folder whose runs are not one stay, each run."""
        if source.path is None:
            raise IctonetError("no recording is named")
        try:
            return open_recording(source.path, cancelled=self._stopped.is_set)
        except ChooseRun as choice:
            if len({run.subject for run in choice.runs}) != 1:
                raise
            return [replace(source, path=run.path) for run in choice.runs]

    def _analyse(
        self,
        label: str,
        place: tuple[int, int],
        source: Source,
        recording: Recording,
        notes: list[str],
    ) -> Contribution:
        def report(done: int, total: int) -> None:
            self._check()
            self._progress(label, (place[0] + done / max(total, 1)) / place[1])

        case = Case(recording)
        notes += (*recording.warnings, *case.warnings)
        patient = overridden(
            Patient(recording, case.marks), soz=source.soz, resected=source.resected
        )
        store, problems, analyses = Store(case.folder), list[str](), list[Analysis]()
        for method in self._methods:
            with _noting(problems, f"{method.name}: "):
                analyses.append(prepare(method, patient, method.settings(), store))
        # All methods at once, to keep every worker busy. `finish` meets a fault again, by method.
        wanted = [one for one in analyses if patient.seizures or one.method.around is None]
        with _noting([]):
            if tasks := [task for analysis in wanted for task in analysis.tasks()]:
                self._execute(tasks, report)
        found = []
        for analysis in wanted:
            with _noting(problems, f"{analysis.method.name}: "), self._summarising:
                self._check()
                for job in analysis.jobs:
                    job.result.rescan()
                found.append(finish(analysis, self._execute, lambda done, total: self._check()))
        skipped: dict[str, dict] = {one.method.name: {} for one in analyses if one not in wanted}
        contribution = _contribution(source, patient, found, problems)
        return replace(contribution, entries={**skipped, **contribution.entries})

    def _check(self) -> None:
        if self._stopped.is_set():
            raise Cancelled


@contextmanager
def _noting(problems: list[str], lead: str = "") -> Iterator[None]:
    try:
        yield
    except (Cancelled, ClusterUnusable):
        raise
    except (IctonetError, OSError) as error:
        problems.append(f"{lead}{error}")
    except Exception as error:  # even a fault of ours must not cost the other patients their night
        problems.append(f"{lead}unexpected {type(error).__name__} (logged in {log_fault(error)})")


def _name(source: Source) -> str:
    return source.path.name if source.path else ""


def _contribution(
    source: Source, patient: Patient, found: Sequence[Analysed], problems: Sequence[str]
) -> Contribution:
    recording = patient.recording
    return Contribution(
        source.path,
        tuple(problems),
        simulated=recording.simulated,
        hours=sum(segment.duration for segment in recording.segments) / 3600,
        contacts=len(patient.good_contacts),
        seizures=len(patient.seizures),
        soz=tuple(sorted(patient.marks.soz)),
        resected=tuple(sorted(patient.marks.resected)),
        entries={one.method.name: json_ready(one.summary.for_cohort) for one in found},
        soz_auc={one.method.name: json_ready(_soz_auc(one)) for one in found},
        low_pass={one.method.name: one.settings["low_pass"] for one in found},
    )


def _soz_auc(analysed: Analysed) -> dict[str, float]:
    soz = analysed.network.region(Region.SOZ)
    return {s.measure.caption: auc(s.values, soz) for s in analysed.summary.scores if s.headline}


def _unevenly_marked(recordings: Sequence[Contribution]) -> Iterator[str]:
    analysed = [recording for recording in recordings if recording.entries]
    for what, marked in (
        ("A SOZ", [bool(own.soz) for own in analysed]),
        ("A resection", [bool(own.resected) for own in analysed]),
    ):
        if any(marked) and not all(marked):
            yield (
                f"{what} is given for only {sum(marked)} of {len(marked)} recordings; the others "
                "are left out of the statistics that need one."
            )
