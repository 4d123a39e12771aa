"""The one table of commands: menu, keys, help and what each does."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any

from ..model.marks import Mark
from . import doing
from .go_to import ask_time
from .running import run_method
from .trace_controls import next_montage, step_sensitivity

if TYPE_CHECKING:
    from .main_window import MainWindow
    from .workspace import Workspace


@dataclass(frozen=True)
class Command:
    name: str
    text: str
    keys: str
    """Alternatives are separated by spaces."""
    run: Callable[[Any], object]
    icon: str = ""
    checked: Callable[[Any], bool] | None = None
    needs_recording: bool = True
    """If so, `run` and `checked` are given the workspace; otherwise the main window."""


def _always(
    name: str,
    text: str,
    keys: str,
    run: Callable[["MainWindow"], object],
    icon: str = "",
    checked: Callable[["MainWindow"], bool] | None = None,
) -> Command:
    return Command(name, text, keys, run, icon, checked, needs_recording=False)


def _do(
    name: str,
    text: str,
    keys: str,
    run: Callable[["Workspace"], object],
    icon: str = "",
    checked: Callable[["Workspace"], bool] | None = None,
) -> Command:
    return Command(name, text, keys, run, icon, checked)


def _mark_mode(number: int, mark: Mark) -> Command:
    return _do(
        f"mode {mark}",
        f"A click marks: {mark.caption}",
        str(number),
        lambda w: w.session.mark_mode.set(mark),
        checked=lambda w: w.session.mark_mode.value is mark,
    )


_PANEL_KEYS = {
    "Traces": "Ctrl+1",
    "Score table": "Ctrl+2",
    "Figures": "Ctrl+3",
    "Recording": "Ctrl+4",
    "Timelines": "Ctrl+5",
    "Matrix": "Ctrl+6",
    "Graph": "Ctrl+7",
    "Electrodes": "Ctrl+8",
    "Seizures": "Ctrl+9",
    "Annotations": "Ctrl+0",
    "Findings": "F",
    "Spectrogram": "S",
}

# Each menu is a list of groups, with a line between them.
MENUS: dict[str, list[list[Command]]] = {
    "&File": [
        [
            _always(
                "open",
                "Open files…",
                "Ctrl+O",
                lambda m: m.opener.choose_files(),
                "folder-open-outline",
            ),
            _always(
                "open folder",
                "Open a folder or BIDS dataset…",
                "Ctrl+Shift+O",
                lambda m: m.opener.choose_folder(),
            ),
            _always("demo", "Open the simulated patient", "", lambda m: m.opener.open_demo()),
            _always("cohort", "Open a cohort's result…", "", lambda m: m.choose_cohort()),
        ],
        [
            _do(f"import {what}", f"Import {what}…", "", partial(doing.import_table, what))
            for what in ("coordinates", "events", "contact lists")
        ],
        [
            _do(
                "export",
                "Export a figure or its numbers…",
                "Ctrl+E",
                lambda w: w.export(),
                "export-variant",
            ),
            _do(
                "report",
                "Export the report…",
                "Ctrl+P",
                partial(doing.export_at_length, "report"),
                "file-document-outline",
            ),
            _do("movie", "Export a movie…", "", partial(doing.export_at_length, "movie")),
            _do(
                "everything",
                "Export all figures and tables…",
                "",
                partial(doing.export_at_length, "everything"),
            ),
            _do("export marks", "Export marks as BIDS tables…", "", doing.export_marks),
        ],
        [_always("quit", "Quit", "Ctrl+Q", lambda m: m.close())],
    ],
    "&Marks": [
        [
            _do("undo", "Undo", "Ctrl+Z", lambda w: w.session.marking.undo(), "undo"),
            _do("redo", "Redo", "Ctrl+Shift+Z Ctrl+Y", lambda w: w.session.marking.redo(), "redo"),
        ],
        [_mark_mode(number, mark) for number, mark in enumerate(Mark, start=1)],
        [
            _do("mark", "Mark or unmark the selected contacts", "X", doing.toggle_selected),
            _do("lists", "Type contact lists…", "L", doing.type_lists),
            _do(
                "neighbours", "Derive the neighbours from the SOZ again", "", doing.reset_neighbours
            ),
        ],
        [
            _do("onset", "Seizure onset at the cursor", "O", doing.mark_onset),
            _do("end", "Seizure end at the cursor", "E", doing.mark_end),
            _do("note", "Note at the cursor…", "N", lambda w: w.view("Annotations").add_note()),
        ],
    ],
    "&Go": [
        [
            _do("right", "A quarter page on", "Right", partial(doing.scroll, 0.25)),
            _do("left", "A quarter page back", "Left", partial(doing.scroll, -0.25)),
            _do("page on", "A page on", "Shift+Right", partial(doing.scroll, 1)),
            _do("page back", "A page back", "Shift+Left", partial(doing.scroll, -1)),
            _do("go to", "Go to a time…", "G", lambda w: ask_time(w.session, w)),
        ],
        [
            _do(
                "next seizure",
                "Next seizure",
                "Ctrl+Right",
                lambda w: w.go_to_seizure(1),
                "chevron-right",
            ),
            _do(
                "previous seizure",
                "Previous seizure",
                "Ctrl+Left",
                lambda w: w.go_to_seizure(-1),
                "chevron-left",
            ),
        ],
        [
            _do("play", "Play or pause", "Space", lambda w: w.playback.toggle(), "play"),
            _do("step on", "One window on", ".", lambda w: w.playback.step(1), "skip-next"),
            _do(
                "step back", "One window back", ",", lambda w: w.playback.step(-1), "skip-previous"
            ),
            _do("faster", "Play faster", "]", lambda w: w.playback.step_speed(1)),
            _do("slower", "Play slower", "[", lambda w: w.playback.step_speed(-1)),
        ],
    ],
    "&Traces": [
        [
            _do("gain up", "Larger traces", "+ =", lambda w: step_sensitivity(w.session, 1)),
            _do("gain down", "Smaller traces", "-", lambda w: step_sensitivity(w.session, -1)),
            _do("shorter", "Shorter page", "Home", lambda w: w.session.navigation.step_length(-1)),
            _do("longer", "Longer page", "End", lambda w: w.session.navigation.step_length(1)),
        ],
        [
            _do("down", "Later channels", "Down", lambda w: w.traces.scroll_rows(1)),
            _do("up", "Earlier channels", "Up", lambda w: w.traces.scroll_rows(-1)),
            _do("more", "More channels at once", "PgUp", lambda w: w.traces.step_row_count(1)),
            _do("fewer", "Fewer channels at once", "PgDown", lambda w: w.traces.step_row_count(-1)),
            _do(
                "select next",
                "Select the next channel",
                "Shift+Down",
                lambda w: w.traces.step_selection(1),
            ),
            _do(
                "select previous",
                "Select the previous channel",
                "Shift+Up",
                lambda w: w.traces.step_selection(-1),
            ),
        ],
        [
            _do("montage", "Next montage", "M", lambda w: next_montage(w.session)),
            _do(
                "clock",
                "Clock time",
                "T",
                doing.toggle_clock,
                checked=lambda w: w.session.clock is not None,
            ),
        ],
    ],
    "&Analysis": [
        [
            _do("run", "Run", "Ctrl+R", lambda w: run_method(w.showing, w)),
            _do("cancel", "Cancel all", "Ctrl+.", lambda w: w.analyses.cancel()),
            _do("next method", "Show the next analysis", "A", doing.next_method),
        ],
        [
            _do("settings", "Settings…", "Ctrl+,", doing.edit_settings, "tune"),
            _do("stored", "Stored results…", "", doing.list_results),
        ],
    ],
    "&View": [
        [
            _do(name, name, key, partial(doing.show_panel, name))
            for name, key in _PANEL_KEYS.items()
        ],
        [
            _do("escape", "Back to the traces, then deselect", "Esc", doing.escape),
            _do(
                "enlarge",
                "Enlarge the panel in use",
                "Z",
                doing.enlarge_panel,
                checked=lambda w: bool(w.docks.enlarged),
            ),
        ],
        [
            _do(
                "unlock",
                "Let me move the panels",
                "",
                lambda w: w.docks.unlock(not w.docks.unlocked),
                checked=lambda w: w.docks.unlocked,
            ),
            _do("reset panels", "Put the panels back", "", lambda w: w.docks.reset()),
            _always(
                "dark",
                "Dark theme",
                "Ctrl+D",
                lambda m: m.toggle_theme(),
                checked=lambda m: m.theme.value.dark,
            ),
        ],
    ],
    "&Help": [
        [
            _always("keys", "Keys", "?", lambda m: m.show_help("keys")),
            _always(
                "help",
                "What the measures show",
                "F1",
                lambda m: m.show_help(),
                "help-circle-outline",
            ),
            _always("about", "About Ictonet", "", lambda m: m.show_help("about")),
        ],
    ],
}

COMMANDS = {c.name: c for groups in MENUS.values() for group in groups for c in group}


def key_table() -> str:
    """Every key, as Markdown."""
    lines = ["| Keys | Menu | Command |", "|---|---|---|"]
    for menu, groups in MENUS.items():
        for command in chain.from_iterable(groups):
            if keys := " or ".join(f"`{key}`" for key in command.keys.split()):
                lines.append(f"| {keys} | {menu[1:]} | {command.text.rstrip('…')} |")
    return "\n".join(lines)
