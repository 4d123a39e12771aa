"""Sliders and switches for the parameters that change only a summary."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtWidgets import QCheckBox, QSlider, QWidget

from ..analysis.parameters import Parameter
from ..model.errors import IctonetError
from .panel import Panel
from .parts import chooser, label, offer, row, tip
from .settings_form import choices_of
from .showing import Showing

_STEPS = 200


class _Slider(QWidget):
    def __init__(self, parameter: Parameter, change: Callable[[Any], None]) -> None:
        super().__init__()
        self._parameter = parameter
        low, high = parameter.limits
        # Over a wide range, the low end needs the finer steps.
        stops = low + (high - low) * np.linspace(0, 1, _STEPS) ** (
            3 if high > 30 * parameter.default else 1
        )
        rounded = (parameter.kind(float(f"{stop:.2g}")) for stop in stops)
        self._stops = sorted({min(max(stop, low), high) for stop in rounded} | {parameter.default})
        self.slider = QSlider(Qt.Orientation.Horizontal, maximum=len(self._stops) - 1)
        self.slider.setAccessibleName(parameter.caption)
        self.slider.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.slider.valueChanged.connect(lambda index: change(self._stops[index]))
        self._value = label()
        self._value.setMinimumWidth(self.fontMetrics().horizontalAdvance(f"000 {parameter.unit}"))
        self.setLayout(row(label(parameter.caption), self.slider, self._value, grow=self.slider))

    def show_value(self, value: float) -> None:
        with QSignalBlocker(self.slider):
            self.slider.setValue(int(np.abs(np.subtract(self._stops, value)).argmin()))
        self._value.setText(self._parameter.describe(value))


class _Switch(QCheckBox):
    def __init__(self, parameter: Parameter, change: Callable[[Any], None]) -> None:
        super().__init__(parameter.caption, focusPolicy=Qt.FocusPolicy.TabFocus)
        self.clicked.connect(lambda checked: change(checked))

    def show_value(self, value: bool) -> None:
        self.setChecked(value)


class _Choice(QWidget):
    def __init__(self, parameter: Parameter, change: Callable[[Any], None]) -> None:
        super().__init__()
        self.box = chooser(parameter.caption, 6)
        self.box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        offer(self.box, choices_of(parameter), parameter.default)
        self.box.activated.connect(lambda: change(self.box.currentData()))
        self.setLayout(row(None, label(parameter.caption), self.box))

    def show_value(self, value: str) -> None:
        self.box.setCurrentIndex(self.box.findData(str(value)))


_CONTROLS: dict[type, type[QWidget]] = {bool: _Switch, str: _Choice, int: _Slider, float: _Slider}


class LiveParameters(Panel):
    def __init__(self, showing: Showing) -> None:
        super().__init__(showing.changed, showing.state_changed, showing.method.changed)
        self._showing = showing
        self._method = ""
        self.controls: dict[str, Any] = {}
        self.setLayout(row())

    def refresh(self) -> None:
        run = self._showing.run
        if run is None:
            return
        if run.method.name != self._method:
            self._method = run.method.name
            for control in self.controls.values():
                control.hide()
                control.deleteLater()
            self.controls = {}
            for parameter in filter(lambda p: p.live, run.method.parameters):
                kind = _CONTROLS[parameter.kind]
                control = kind(parameter, partial(self._change, parameter.name))
                control.setToolTip(tip(parameter.help))
                self.controls[parameter.name] = control
                self.layout().addWidget(control)
        for name, control in self.controls.items():
            control.show_value(run.settings[name])

    def _change(self, name: str, value: Any) -> None:
        try:
            self._showing.analyses.runs[self._method].set_settings({name: value})
        except IctonetError as error:
            self._showing.session.notice.emit(str(error))
        self.refresh()
