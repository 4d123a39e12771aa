"""How each format is told from the first bytes of its main file. Imports nothing slow."""

import re
from pathlib import Path

_NIHON_DEVICE = re.compile(rb"(EEG|QI|DAE)-[0-9A-Z ]{4,7} V[0-9]{2}\.[0-9]{2}")
_NIHON_FIRST_BLOCK = 0x17FE


def is_brainvision(_path: Path, head: bytes) -> bool:
    return bool(re.match(rb"\W{0,4}Brain ?Vision[^\n]* Header File", head, re.IGNORECASE))


def is_nihon_kohden(path: Path, head: bytes) -> bool:
    if not (_NIHON_DEVICE.match(head) and _NIHON_DEVICE.match(head, 0x81)):
        return False
    # The companions start alike, but only the signal file has a block of samples.
    try:
        with path.open("rb") as file:
            file.seek(_NIHON_FIRST_BLOCK)
            return file.read(1) == b"\x01"
    except OSError:
        return True  # The reader will name the cause.


def is_persyst(_path: Path, head: bytes) -> bool:
    text = head.lower()
    return b"[fileinfo]" in text and b"waveformcount" in text


def is_nicolet(_path: Path, head: bytes) -> bool:
    return b"elec_names=" in head and b"conversion_factor=" in head


def is_eeglab(_path: Path, head: bytes) -> bool:
    return head.startswith((b"MATLAB 5.0 MAT-file", b"MATLAB 7.3 MAT-file"))


def is_fif(_path: Path, head: bytes) -> bool:
    return head.startswith(bytes.fromhex("00000064 0000001f 00000014"))


def is_micromed(_path: Path, head: bytes) -> bool:
    return head.startswith(b"* MICROMED")


def is_mef(path: Path, head: bytes) -> bool:
    return not head and path.is_dir() and any(path.glob("*.timd"))


def is_nwb(_path: Path, head: bytes) -> bool:
    return head.startswith(b"\x89HDF\r\n\x1a\n")
