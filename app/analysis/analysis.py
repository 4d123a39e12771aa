"""One method applied to one patient: what is left to compute, and what it has found."""

from dataclasses import dataclass, replace
from typing import Any

from ..model.clock import format_duration
from ..model.events import Span, joined
from ..model.patient import Patient
from . import preprocess
from .episodes import Episode, find_episodes
from .evidence import Evidence
from .method import Method, Stage
from .network import Network
from .parameters import Settings
from .recipe import Recipe, make_recipe
from .store import Store
from .summary import Summary
from .tasks import Job, Task

_WHOLE_RECORDING_TIER = 9


@dataclass(frozen=True, eq=False)
class Analysis:
    method: Method
    evidence: Evidence
    jobs: tuple[Job, ...]
    notes: tuple[str, ...]
    """What had to be adapted or assumed."""

    def all_tasks(self) -> list[Task]:
        return [
            Task(job, chunk)
            for job in self.jobs
            for chunk in sorted({c for r in self.evidence.stretches for c in job.result.chunks(r)})
        ]

    def tasks(self) -> list[Task]:
        """Those whose chunks are not stored yet."""
        return [task for task in self.all_tasks() if task.chunk not in task.job.result.computed]

    def summarise(self, *, growing: bool = False) -> "Analysed":
        # Judged first, so that chunks arriving meanwhile cannot make a part pass for the whole.
        tasks = self.all_tasks()
        stored = [task for task in tasks if task.chunk in task.job.result.computed]
        evidence = replace(self.evidence, growing=growing)
        summary = self.method.summarise(evidence)
        if not evidence.stretches:
            # A note says why. Programs still find their keys, with undefined values.
            summary = Summary(scores=summary.scores, record=summary.record)
        summary.missing = list(dict.fromkeys([*self.notes, *summary.missing]))
        spans = joined(s for task in stored if task.job is self.jobs[0] for s in task.pieces)
        return Analysed(self, summary, len(stored) == len(tasks), spans)


@dataclass(frozen=True, eq=False)
class Analysed:
    """A summary with all that is needed to draw and caption it."""

    analysis: Analysis
    summary: Summary
    complete: bool
    spans: tuple[Span, ...] = ()
    """Where there are results."""

    @property
    def method(self) -> Method:
        return self.analysis.method

    @property
    def evidence(self) -> Evidence:
        return self.analysis.evidence

    @property
    def network(self) -> Network:
        return self.evidence.network

    @property
    def settings(self) -> Settings:
        """As applied, where the recording forced a lower edge or gave the mains."""
        recipe = self.evidence.recipe
        return {**self.evidence.settings, "low_pass": recipe.low_pass, "mains": recipe.mains}

    @property
    def caption(self) -> str:
        unfinished = "" if self.complete else "UNFINISHED: some windows are not computed. "
        return unfinished + self.method.describe(self.settings)

    @property
    def scores(self) -> dict[str, dict[str, float]]:
        """By score, then by contact."""
        per_contact = self.network.per_contact
        return {score.measure.name: per_contact(score.values) for score in self.summary.scores}


def prepare(
    method: Method, patient: Patient, settings: Settings, store: Store, cursor: float = 0.0
) -> Analysis:
    """Find or lay out the method's results. Nothing is computed."""
    recording = patient.recording
    recipe, notes = make_recipe(patient, settings)
    episodes = find_episodes(patient, cursor)
    spans: tuple[Span, ...] = (Span(0.0, recording.duration),)
    if method.around:
        around = method.around
        spans = tuple(around(e, settings, recording) if e.is_seizure else e.span for e in episodes)
        notes += [note for episode in episodes if (note := _note_on(episode))]

    jobs = []
    for index, stage in enumerate(method.stages):
        if stage.switch and not settings[stage.switch]:
            continue
        own = {name: settings[name] for name in stage.uses}
        key = _key(method, stage, patient, recipe, {**own, "seed": settings["seed"]})
        result = store.result(stage, recipe.wiring.names, recipe.windows, key)
        tier = index if method.around else _WHOLE_RECORDING_TIER
        jobs.append(Job(recording, recipe, own, settings["seed"], result, tier))

    results = {output: job.result for job in jobs for output in job.result.shapes}
    network = Network(patient, recipe.wiring)
    evidence = Evidence(patient, settings, recipe, network, episodes, spans, results)
    if not evidence.stretches:
        notes.append(
            f"Nothing can be computed: there is no unbroken {settings['window']:g} s of signal "
            "here, which one window needs."
        )
    return Analysis(method, evidence, tuple(jobs), tuple(notes))


def _note_on(episode: Episode) -> str:
    if not episode.is_seizure:
        return (
            f"No seizure is marked, so the {episode.title.lower()} was analysed. "
            "Mark an onset to get seizure findings."
        )
    if not episode.end_marked:
        return (
            f"Seizure {episode.number} has no end marked, so the "
            f"{format_duration(episode.duration)} from its onset were taken as ictal."
        )
    return ""


def _key(
    method: Method, stage: Stage, patient: Patient, recipe: Recipe, own: Settings
) -> dict[str, Any]:
    recording, wiring, windows = patient.recording, recipe.wiring, recipe.windows
    references: dict[tuple[str, ...], list[str]] = {}
    for derivation in wiring.derivations:
        references.setdefault(derivation.against, []).append(derivation.contact)
    return {
        "method": method.name,
        "stage": stage.name,
        "estimator_version": [preprocess.VERSION, stage.version],
        "recording": recording.fingerprint,
        "contacts": {c: recording.channels[recording.index[c]].unit for c in wiring.inputs},
        "nodes": wiring.names,
        "references": [{"contacts": c, "against": against} for against, c in references.items()],
        "chunk_windows": stage.chunk_windows,
        "parameters": {
            "high_pass": recipe.high_pass,
            "low_pass": recipe.low_pass,
            "mains": recipe.mains,
            "median_reference": wiring.median,
            "rate": windows.rate,
            "window": windows.duration,
            "step": windows.step,
            **own,
        },
    }
