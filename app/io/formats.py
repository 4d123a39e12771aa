"""The formats that can be read, and how each is recognised by its content.

A reader is a module with a function `read(path: Path, request: Request) -> Recording`, which
ends in `reading.assemble`. It is imported when a file of its format is first opened.
"""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from ..model.errors import IctonetError
from ..model.recording import Recording
from .reading import Request, cannot_read
from .vendors import signs

HEAD_BYTES = 4096


class NotARecording(IctonetError):
    """A file that is no recording at all, as opposed to one that cannot be read."""


@dataclass(frozen=True)
class Format:
    name: str
    reader: str
    """The reader's module, relative to this package."""
    recognises: Callable[[Path, bytes], bool]
    """Given the path and the first `HEAD_BYTES` of the file; no bytes for a folder."""
    companions: tuple[str, ...] = ()
    """Lower-case suffixes of the files that belong to it. Opening one opens the recording."""

    def read(self, path: Path, request: Request) -> Recording:
        recording: Recording = import_module(self.reader, __package__).read(path, request)
        return recording


def _is_edf(_path: Path, head: bytes) -> bool:
    # The version alone is too weak a sign: a table of numbers may begin with a 0 and spaces.
    version = head[:8].rstrip(b" \0")
    return version == b"\xffBIOSEMI" or (version == b"0" and b"\n" not in head[168:256])


FORMATS = (
    Format("EDF", ".edf.reader", _is_edf),
    Format("BrainVision", ".vendors.brainvision", signs.is_brainvision, (".eeg", ".vmrk", ".dat")),
    Format(
        "Nihon Kohden", ".vendors.nihon_kohden", signs.is_nihon_kohden, (".21e", ".log", ".pnt")
    ),
    Format("Persyst", ".vendors.persyst", signs.is_persyst, (".dat",)),
    Format("Nicolet", ".vendors.nicolet", signs.is_nicolet, (".data",)),
    Format("EEGLAB", ".vendors.eeglab", signs.is_eeglab, (".fdt",)),
    Format("FIF", ".vendors.fif", signs.is_fif),
    Format("Micromed", ".vendors.micromed", signs.is_micromed),
    Format("MEF3", ".vendors.mef", signs.is_mef),
    Format("NWB", ".vendors.nwb", signs.is_nwb),
)

_UNREADABLE = {
    (".erd", ".ent", ".etc", ".stc", ".snc"): (
        "a Natus (XLTEK) study, which cannot be read directly: export it from NeuroWorks as EDF+"
    ),
    (".e",): "a Nicolet .e file, which cannot be read directly: export it from NicoletOne as EDF+",
}


def identify(path: Path) -> Format | None:
    """The format of a recording's main file, or of a folder that is one recording."""
    try:
        if path.is_dir():
            head = b""
        elif path.is_file():
            with path.open("rb") as file:
                head = file.read(HEAD_BYTES)
        else:
            path.stat()
            return None  # A pipe or a device, on which a read might never return.
    except OSError as error:
        raise cannot_read(path, error) from error
    return next((format for format in FORMATS if format.recognises(path, head)), None)


def locate(path: Path) -> tuple[Path, Format]:
    """The main file and format of the recording that a file is, or is a companion of."""
    if format := identify(path):
        return path, format
    suffix = path.suffix.lower()
    if any(suffix in format.companions for format in FORMATS):
        for other in _namesakes(path):
            if (format := identify(other)) and suffix in format.companions:
                return other, format
    raise _refusal(path)


def _namesakes(path: Path) -> list[Path]:
    stem = path.stem.casefold()
    return sorted(other for other in path.parent.iterdir() if other.stem.casefold() == stem)


def _refusal(path: Path) -> IctonetError:
    suffixes = {other.suffix.lower() for other in _namesakes(path)}
    for endings, advice in _UNREADABLE.items():
        # A Natus study's main file ends in .eeg, like those of two other makers.
        if path.suffix.lower() in endings or (
            path.suffix.lower() == ".eeg" and suffixes.intersection(endings)
        ):
            return IctonetError(f"{path.name} is {advice}")
    if path.is_file() and path.stat().st_size == 0:
        return NotARecording(f"{path.name} is empty")
    return NotARecording(f"{path.name} is not an EEG recording in a format that Ictonet reads")
