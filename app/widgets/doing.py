"""The commands that take more than a line. Slow imports wait until they are asked for."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QWidget

from ..model.selection import Selection
from .contact_form import ContactForm
from .export_work import with_scene
from .settings_form import SettingsForm

if TYPE_CHECKING:
    from .workspace import Workspace


def scroll(pages: float, workspace: "Workspace") -> None:
    workspace.session.navigation.scroll_by(pages)


def show_panel(name: str, workspace: "Workspace") -> None:
    """And give it the keys."""
    view = workspace.view(name)
    takers = (
        widget
        for widget in (view, *view.findChildren(QWidget))
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus and widget.isVisibleTo(view)
    )
    taker = max(takers, key=lambda widget: widget.height(), default=workspace.traces)
    taker.activateWindow()
    taker.setFocus()


def escape(workspace: "Workspace") -> None:
    """One step back: from an enlarged panel or another panel, and then from the selection."""
    traces = workspace.traces
    if traces.hasFocus() and not workspace.docks.enlarged:
        workspace.session.selection.set(Selection())
    workspace.docks.enlarge("")
    workspace.view("Traces")
    traces.activateWindow()
    traces.setFocus()


def enlarge_panel(workspace: "Workspace") -> None:
    docks = workspace.docks
    focused = workspace.focusWidget()
    holding = (name for name, dock in docks.by_name.items() if dock.isAncestorOf(focused))
    docks.enlarge("" if docks.enlarged else next(holding, "Electrodes"))


def toggle_clock(workspace: "Workspace") -> None:
    session = workspace.session
    if session.recording.clock is None:
        session.notice.emit("This recording has no clock time.")
    session.change_display(clock_time=session.clock is None)


def toggle_selected(workspace: "Workspace") -> None:
    session = workspace.session
    contacts = session.patient.implantation.electrode_of
    chosen = [name for name in session.selection.value.channels if name in contacts]
    if not chosen:
        session.notice.emit("Select a contact first, with a click or with Shift+Down.")
        return
    mode = session.mark_mode.value
    session.marking.set_marked(mode, chosen, on=chosen[0] not in session.marking.marked(mode))


def mark_onset(workspace: "Workspace") -> None:
    workspace.session.marking.add_onset(workspace.session.navigation.cursor)


def mark_end(workspace: "Workspace") -> None:
    workspace.session.marking.set_end(workspace.session.navigation.cursor)


def type_lists(workspace: "Workspace") -> None:
    ContactForm(workspace.session, workspace).open()


def reset_neighbours(workspace: "Workspace") -> None:
    marking = workspace.session.marking
    marking.edit("derive the neighbours", replace(marking.marks, neighbours=None))


def next_method(workspace: "Workspace") -> None:
    if names := list(workspace.analyses.runs):
        method = workspace.showing.method
        method.set(names[(names.index(method.value) + 1) % len(names)])


def edit_settings(workspace: "Workspace") -> None:
    if run := workspace.showing.run:
        SettingsForm(run, workspace.session, workspace).open()


def list_results(workspace: "Workspace") -> None:
    if store := workspace.analyses.store:
        from .stored_results import StoredResults

        StoredResults(workspace.session, workspace.analyses, store, workspace).open()


def import_table(what: str, workspace: "Workspace") -> None:
    from . import exchanging

    exchanging.import_table(what, workspace.session, workspace)


def export_marks(workspace: "Workspace") -> None:
    from . import exchanging

    exchanging.export_marks(workspace.session, workspace)


def export_at_length(what: str, workspace: "Workspace") -> None:
    from .exports import EXPORTS

    with_scene(workspace.showing, lambda scene: EXPORTS[what](workspace.session, scene, workspace))
