"""Seizures, annotations and notes on a page: a line each, with its label above the traces."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QColor, QPainter, QPen

from ...analysis.timelines import Ink
from ...model.events import Annotation, Seizure, Span
from ...model.patient import Patient
from ..annotation_times import annotation_times
from .frame import Frame
from .strokes import text_width, tint, upright, write

_MOST_ANNOTATIONS = 400
_MOST_LINES = 30
"""Of more markers than this, only seizures and notes are ruled across the traces."""
_LONGEST_TEXT = 200
_NARROWEST_LABEL = 24


class Edge(NamedTuple):
    """A seizure's onset or end."""

    seizure: Seizure
    is_end: bool

    @property
    def time(self) -> float:
        return self.seizure.span[self.is_end]

    def moved_to(self, time: float) -> Seizure:
        """The seizure, with this edge at another time."""
        old = self.seizure
        return Seizure(*((old.onset, time) if self.is_end else (time, old.end)), old.origin)


class Marker(NamedTuple):
    span: Span
    text: str
    ink: Ink

    @property
    def is_seizure(self) -> bool:
        return self.ink is Ink.SEIZURE


def edges(seizure: Seizure) -> list[Edge]:
    return [Edge(seizure, False)] + [Edge(seizure, True)] * (seizure.end is not None)


def markers_on(span: Span, patient: Patient, seizures: Sequence[Seizure]) -> list[Marker]:
    """In order of time. Very many annotations are thinned, but only where they crowd."""
    onsets, ends = annotation_times(patient.as_read)
    reaching = np.flatnonzero(ends[: np.searchsorted(onsets, span.stop, "right")] >= span.start)
    if len(reaching) > _MOST_ANNOTATIONS:
        shares = (onsets[reaching] - span.start).clip(0) / span.duration
        _, firsts = np.unique((shares * _MOST_ANNOTATIONS).astype(int), return_index=True)
        reaching = reaching[firsts]
    found = [
        *_seizure_markers(span, seizures),
        *(_marker(note, "Note: ", Ink.OTHER) for note in sorted(patient.marks.notes)),
        *(_marker(patient.as_read.annotations[index], "", Ink.MUTED) for index in reaching),
    ]
    shown = (m for m in found if m.span.start <= span.stop and m.span.stop >= span.start)
    return sorted(shown, key=lambda marker: max(marker.span.start, span.start))


def shade_seizures(painter: QPainter, frame: Frame, seizures: Sequence[Seizure]) -> None:
    for seizure in seizures:
        painter.fillRect(frame.band(seizure.span), tint(frame.palette[Ink.SEIZURE], 0.08))


def draw_markers(painter: QPainter, frame: Frame, markers: Sequence[Marker]) -> None:
    plot = frame.plot
    for marker in sorted(markers, key=lambda marker: marker.is_seizure):
        colour, band = frame.palette[marker.ink], frame.band(marker.span)
        if not marker.is_seizure:
            painter.fillRect(QRectF(band.left(), plot.top(), band.width(), 3), tint(colour, 0.5))
        if marker.span.start >= frame.span.start:
            pen = QPen(QColor(colour), 2 if marker.is_seizure else 1)
            pen.setStyle(Qt.PenStyle.SolidLine if marker.is_seizure else Qt.PenStyle.DashLine)
            ruled = len(markers) <= _MOST_LINES or marker.ink is not Ink.MUTED
            top, bottom = (2, plot.bottom()) if ruled else (plot.top() - 2, plot.top() + 4)
            upright(painter, band.left(), top, bottom, pen)
    _draw_labels(painter, frame, markers)


def _seizure_markers(span: Span, seizures: Sequence[Seizure]) -> Iterator[Marker]:
    for number, seizure in enumerate(seizures, 1):
        if seizure.onset < span.start < seizure.span.stop:
            yield Marker(seizure.span, f"In seizure {number}", Ink.SEIZURE)
        for edge in edges(seizure):
            text = f"Seizure {number} {'end' if edge.is_end else 'onset'}"
            yield Marker(Span(edge.time, edge.time), text, Ink.SEIZURE)


def _marker(annotation: Annotation, prefix: str, ink: Ink) -> Marker:
    span = Span(annotation.onset, annotation.onset + annotation.duration)
    return Marker(span, prefix + annotation.text[:_LONGEST_TEXT], ink)


def _draw_labels(painter: QPainter, frame: Frame, markers: Sequence[Marker]) -> None:
    """Markers at one place share a label. An annotation's gives way to a seizure's."""
    places = [
        (x, sorted(group, key=lambda marker: not marker.is_seizure))
        for x, group in groupby(markers, lambda marker: round(frame.band(marker.span).left()))
    ]
    right, free_from = frame.plot.right(), frame.plot.left()
    for index, (x, group) in enumerate(places):
        lead = group[0]
        text = " · ".join(marker.text for marker in group[:4])
        rivals = (at for at, rest in places[index + 1 :] if rest[0].is_seizure >= lead.is_seizure)
        limit = next(rivals, right)
        box = QRectF(x, 2, text_width(painter, text) + 8, frame.plot.top() - 4)
        if limit == right and box.right() > right and x - box.width() >= free_from:
            box.moveRight(x)
        box.setRight(min(box.right(), limit - 2))
        if box.left() < free_from - 1 or box.width() < _NARROWEST_LABEL:
            continue
        colour = frame.palette[lead.ink]
        painter.fillRect(box, QColor(colour) if lead.is_seizure else tint(colour, 0.14))
        ink = frame.palette.paper if lead.is_seizure else frame.palette[Ink.TEXT]
        write(painter, box.adjusted(4, 0, -2, 0), text, ink)
        free_from = box.right()
