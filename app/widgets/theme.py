"""Dressing the application in a palette."""

from string import Template

from PyQt6.QtGui import QColor, QIcon, QPalette, QPixmap
from PyQt6.QtWidgets import QApplication

from ..analysis.timelines import Ink
from ..figures.palette import Palette
from .bundled import resource

Role = QPalette.ColorRole


def apply_theme(palette: Palette) -> None:
    application = QApplication.instance()
    text, muted = palette[Ink.TEXT], palette[Ink.MUTED]
    colours = QPalette(QColor(palette.panel), QColor(palette.panel))
    for roles, colour in (
        ((Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText), text),
        ((Role.Base, Role.ToolTipBase, Role.HighlightedText), palette.paper),
        ((Role.AlternateBase,), palette.panel),
        ((Role.Highlight, Role.Link, Role.Accent), palette.accent),
        ((Role.PlaceholderText,), muted),
    ):
        for role in roles:
            colours.setColor(role, QColor(colour))
    faded = QColor(muted)
    faded.setAlphaF(0.6)
    for role in (Role.WindowText, Role.Text, Role.ButtonText):
        colours.setColor(QPalette.ColorGroup.Disabled, role, faded)
    # Fusion obeys the palette on every platform; the native styles do not.
    if not application.styleSheet():
        application.setStyle("Fusion")
    sheet = Template(resource("themes", "window.qss").decode()).safe_substitute(
        vars(palette), text=text, muted=muted, alert=palette[Ink.SOZ]
    )
    if sheet != application.styleSheet():
        application.setPalette(colours)
        application.setStyleSheet(sheet)


def logo() -> QIcon:
    pixmap = QPixmap()
    pixmap.loadFromData(resource("icon.svg").replace(b"<svg ", b'<svg width="256" height="256" '))
    return QIcon(pixmap)
