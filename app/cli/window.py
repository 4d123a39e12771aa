"""`ictonet`: open the window, or save a picture of it."""

import os
import re
import sys
from argparse import ArgumentParser, Namespace
from importlib import import_module
from pathlib import Path

from ..model.errors import IctonetError

_WITHOUT_DISPLAY = "or work without one: 'ictonet analyze --help', or --screenshot FILE.png"
_DEBIAN_PACKAGES = (
    "libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libxkbcommon-x11-0 libxcb-cursor0 "
    "libxcb-icccm4 libxcb-keysyms1 libxcb-shape0"
)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="*", type=Path, metavar="PATH", help="files, a folder or a BIDS dataset"
    )
    parser.add_argument("--demo", action="store_true", help="open the simulated patient")
    parser.add_argument(
        "--screenshot",
        type=Path,
        metavar="FILE.png",
        help="analyse, save a picture of the window and exit; needs no display",
    )


def run(arguments: Namespace) -> None:
    paths, demo, picture = arguments.paths, arguments.demo, arguments.screenshot
    if paths and demo:
        raise IctonetError("give either a recording or --demo, not both")
    for path in paths:
        if not path.expanduser().exists():
            raise IctonetError(f"there is no file or folder {path}")
    if picture and picture.suffix.lower() != ".png":
        raise IctonetError(f"the screenshot's name must end in .png, unlike {picture}")
    if not has_display():
        if not picture:
            raise IctonetError(f"there is no display: run this on a desktop, {_WITHOUT_DISPLAY}")
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    try:
        import_module("PyQt6.QtWidgets")  # alone, so that no other failure is blamed on Qt
    except ImportError as error:
        raise IctonetError(_explain(str(error))) from error
    from ..widgets import application

    qt = application.start(_explain)
    if picture:
        picture.parent.mkdir(parents=True, exist_ok=True)
        application.save_screenshot(qt, paths, picture, demo=demo)
        print(f"Saved {picture}")
    else:
        application.show_window(qt, paths, demo=demo)


def has_display() -> bool:
    named = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(os.environ.get(name) for name in named)


def _explain(complaint: str) -> str:
    """What to do about Qt's failure to start."""
    if "could not connect to display" in complaint or "Failed to create wl_display" in complaint:
        return f"the display cannot be reached: check DISPLAY (or use 'ssh -X'), {_WITHOUT_DISPLAY}"
    if "Could not find the Qt platform plugin" in complaint and "even though" not in complaint:
        return "Qt does not know the platform in QT_QPA_PLATFORM: unset that variable"
    if "No module named" in complaint or sys.platform != "linux":
        return f"Qt cannot be loaded ({complaint}): reinstall Ictonet"
    library = re.search(r"lib[\w+-]+\.so[.\d]*", complaint)
    return (
        f"Qt needs a system library that is missing{f' ({library[0]})' if library else ''}: "
        f"on Debian or Ubuntu, run 'sudo apt install {_DEBIAN_PACKAGES}'"
    )
