"""Tables in which the user corrects channel kinds, units and electrode shapes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from PyQt6.QtWidgets import QComboBox, QTreeWidget, QTreeWidgetItem, QWidget

from ..model.channels import MICROVOLTS_PER_UNIT, Kind
from ..model.electrodes import Geometry, Shape
from .panel import Panel
from .parts import chooser, column, label, row
from .session import Session

_GRID_WIDTHS = range(2, 17)


class _CorrectionTable(Panel):
    """The first column names each row. A choice below applies to all the selected rows."""

    def __init__(self, session: Session, headings: Sequence[str], hint: str) -> None:
        super().__init__(session.marking.changed)
        self.session = session
        self.tree = QTreeWidget(rootIsDecorated=False, uniformRowHeights=True)
        self.tree.setAccessibleName(f"{headings[0]}s")
        self.tree.setHeaderLabels(headings)
        self.tree.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self._controls = QWidget(enabled=False)
        self._controls.setLayout(row(label("Set the selected rows'")))
        self.tree.itemSelectionChanged.connect(self._enable)
        layout = column(
            label(hint, "muted", wrap=True), self.tree, row(self._controls, None), margin=6
        )
        self.setLayout(layout)

    def rows(self) -> list[list[str]]:
        raise NotImplementedError

    def refresh(self) -> None:
        rows = self.rows()
        if [cells[0] for cells in rows] != [item.text(0) for item in self._items()]:
            self.tree.clear()
            self.tree.addTopLevelItems([QTreeWidgetItem() for _ in rows])
        for item, cells in zip(self._items(), rows, strict=True):
            for index, text in enumerate(cells):
                item.setText(index, text)
        for index in range(self.tree.columnCount()):
            self.tree.resizeColumnToContents(index)
            self.tree.setColumnWidth(index, self.tree.columnWidth(index) + 14)

    def add_choice(self, name: str, field: str, options: Mapping[str, Any]) -> QComboBox:
        """`field` is the mapping in the marks that holds the corrections."""
        box = chooser(name, 12)
        box.setPlaceholderText(name)
        box.addItems(["as read or guessed", *options])
        box.setCurrentIndex(-1)
        box.textActivated.connect(self._corrector(box, field, options))
        self._controls.layout().addWidget(box)
        return box

    def _corrector(
        self, box: QComboBox, field: str, options: Mapping[str, Any]
    ) -> Callable[[str], None]:
        def correct(text: str) -> None:
            marking, names = self.session.marking, [i.text(0) for i in self.tree.selectedItems()]
            values = {k: v for k, v in getattr(marking.marks, field).items() if k not in names}
            if text in options:
                values |= dict.fromkeys(names, options[text])
            change: dict[str, Any] = {field: values}
            marking.edit(f"correct the {box.accessibleName()}", replace(marking.marks, **change))
            box.setCurrentIndex(-1)

        return correct

    def _enable(self) -> None:
        self._controls.setEnabled(bool(self.tree.selectedItems()))

    def _items(self) -> list[QTreeWidgetItem]:
        return [self.tree.topLevelItem(index) for index in range(self.tree.topLevelItemCount())]


class ChannelTable(_CorrectionTable):
    def __init__(self, session: Session) -> None:
        super().__init__(
            session,
            ["Channel", "Label in the file", "Kind", "Unit in the file", "Rate", "Electrode"],
            "Kinds are guessed from the labels. Only intracranial channels are analysed.",
        )
        self.kind = self.add_choice("kind", "kinds", {kind.value: kind for kind in Kind})
        self.unit = self.add_choice("unit", "units", {unit: unit for unit in MICROVOLTS_PER_UNIT})

    def rows(self) -> list[list[str]]:
        patient = self.session.patient
        marks, electrode_of = patient.marks, patient.implantation.electrode_of
        return [
            [
                channel.name,
                channel.label,
                channel.kind + " (corrected)" * (channel.name in marks.kinds),
                (channel.unit or "unknown") + " (corrected)" * (channel.name in marks.units),
                f"{channel.rate:g} Hz",
                electrode_of[channel.name].name if channel.name in electrode_of else "",
            ]
            for channel in patient.recording.channels
        ]


class ElectrodeTable(_CorrectionTable):
    def __init__(self, session: Session) -> None:
        super().__init__(
            session,
            ["Electrode", "Contacts", "Shape", "Known from"],
            "The shape decides which contacts are neighbours, in regions and in bipolar pairs.",
        )
        shapes = [Geometry(Shape.DEPTH), Geometry(Shape.STRIP)]
        shapes += [Geometry(Shape.GRID, width) for width in _GRID_WIDTHS]
        self.shape = self.add_choice("shape", "geometries", {_words(g): g for g in shapes})

    def rows(self) -> list[list[str]]:
        patient = self.session.patient
        implantation = patient.implantation

        def origin(name: str, contacts: Sequence[str]) -> str:
            if name in patient.marks.geometries:
                return "your correction"
            if name in patient.as_read.sidecar.geometries:
                return "the sidecar"
            placed = any(contact in implantation.positions for contact in contacts)
            return "a guess from " + ("the coordinates" if placed else "the name and count")

        return [
            [e.name, str(len(e.cells)), _words(e.geometry), origin(e.name, e.contacts)]
            for e in implantation.electrodes
        ]


def _words(geometry: Geometry) -> str:
    return (
        f"grid, rows of {geometry.columns}"
        if geometry.shape is Shape.GRID
        else geometry.shape.value
    )
