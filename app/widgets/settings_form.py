"""A method's settings form, made from its declared parameters."""

import re
from typing import TYPE_CHECKING, Any

from PyQt6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialogButtonBox,
    QFormLayout,
    QFrame,
    QLineEdit,
    QScrollArea,
    QWidget,
)

from ..analysis.parameters import Parameter, Settings
from ..model.contact_lists import parse_contacts
from ..model.errors import IctonetError
from .parts import Dialog, column, label, offer, row, small
from .session import Session

if TYPE_CHECKING:
    from .method_run import MethodRun


class SettingsForm(Dialog):
    def __init__(self, run: "MethodRun", session: Session, parent: QWidget) -> None:
        super().__init__(f"Settings: {run.method.title}", parent, "Apply")
        self._run, self._session = run, session
        self.problem = label(role="error", wrap=True)
        self.editors = {p.name: self._editor(p) for p in run.method.parameters}
        form = QFormLayout()
        for parameter in run.method.parameters:
            explanation = label(_explain(parameter), "muted", wrap=True)
            explanation.setFont(small(self.font()))
            editor = row(self.editors[parameter.name], label(parameter.unit), None)
            form.addRow(label(parameter.caption), column(editor, explanation))
        page = QWidget()
        page.setLayout(form)
        scroller = QScrollArea(widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        scroller.setWidget(page)
        self.reset = self.buttons.addButton(QDialogButtonBox.StandardButton.RestoreDefaults)
        self.reset.clicked.connect(lambda: self._show(run.method.settings()))
        source = label(f"After {run.method.citation}.", "muted", wrap=True)
        self.setLayout(column(source, scroller, self.problem, self.buttons, margin=10))
        self.resize(640, 600)
        self._show(run.settings)

    def accept(self) -> None:
        if settings := self._checked():
            self._run.set_settings(settings)
            super().accept()

    def _editor(self, parameter: Parameter) -> Any:
        if parameter.kind is bool:
            editor = QCheckBox()
            editor.toggled.connect(self._checked)
        elif parameter.choices:
            editor = QComboBox()
            offer(editor, choices_of(parameter), parameter.default)
            editor.currentTextChanged.connect(self._checked)
        else:
            # Text, not a spin box: it takes either decimal mark whatever the locale.
            editor = QLineEdit(placeholderText=parameter.none_means)
            editor.textEdited.connect(self._checked)
        editor.setAccessibleName(parameter.caption)
        editor.setFixedWidth(max(editor.sizeHint().width(), 170))
        return editor

    def _show(self, settings: Settings) -> None:
        for name, editor in self.editors.items():
            value = settings[name]
            if isinstance(editor, QCheckBox):
                editor.setChecked(value)
            elif isinstance(editor, QComboBox):
                editor.setCurrentIndex(editor.findData(str(value)))
            else:
                editor.setText("" if value is None else str(value).removesuffix(".0"))
        self._checked()

    def _checked(self, *_: object) -> Settings | None:
        typed = {name: _value(editor) for name, editor in self.editors.items()}
        settings, problem = None, ""
        try:
            parse_contacts(typed["reference_contacts"], self._session.recording.channels)
            settings = self._run.method.settings(typed)
        except IctonetError as error:
            problem = self._in_captions(str(error))
        self.problem.setText(problem)
        self.ok.setEnabled(not problem)
        return settings

    def _in_captions(self, message: str) -> str:
        """Errors name parameters as the command line does, but the form shows captions."""
        first, _, rest = message.removeprefix(f"{self._run.method.name}: ").partition(" ")
        captions = {p.name: p.caption for p in self._run.method.parameters}
        rest = re.sub(r"\w+_\w+", lambda word: captions.get(word[0], word[0]).lower(), rest)
        return f"{captions.get(first, first)} {rest}"


def choices_of(parameter: Parameter) -> list[tuple[str, str]]:
    """Each as its words and its value."""
    return [(getattr(choice, "caption", choice), str(choice)) for choice in parameter.choices]


def _value(editor: Any) -> Any:
    if isinstance(editor, QCheckBox):
        return editor.isChecked()
    return editor.currentData() if isinstance(editor, QComboBox) else editor.text()


def _explain(parameter: Parameter) -> str:
    captions = {value: caption for caption, value in choices_of(parameter)}
    default = captions.get(parameter.default) or parameter.describe(parameter.default)
    origin = " (Ictonet's choice, not the paper's)" if parameter.ours else ""
    return f"{parameter.help} Default: {default}{origin}." if default else parameter.help
