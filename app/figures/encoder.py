"""Turning frames into a movie file, with the ffmpeg that imageio-ffmpeg brings."""

import subprocess
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import imageio_ffmpeg

from ..io.atomic import replacing
from ..model.errors import IctonetError


class Format(NamedTuple):
    width: int
    """In pixels, of a 16:9 frame."""
    rate: int
    """Frames a second."""
    options: str


FORMATS = {
    ".mp4": Format(1440, 20, "-c:v libx264 -preset veryfast -pix_fmt yuv420p -movflags +faststart"),
    # The first frame has the colour bars, so its palette serves all and none need be held back.
    ".gif": Format(
        1200,
        10,
        "-vf split[a][b];[a]trim=end_frame=1,palettegen[p];[b][p]paletteuse=dither=none -loop 0",
    ),
}


def encode(path: Path, format: Format, frames: Iterable[bytes]) -> None:
    """Frames are RGBA. If they raise, or ffmpeg fails, an existing file stays as it was."""
    try:
        ffmpeg = imageio_ffmpeg.get_ffmpeg_exe()
    except RuntimeError as error:
        raise IctonetError("ffmpeg was not found: reinstall imageio-ffmpeg") from error
    size = f"{format.width}x{format.width * 9 // 16}"
    source = f"-v error -f rawvideo -pix_fmt rgba -s {size} -r {format.rate} -i pipe:0"
    # imageio-ffmpeg's own writer ignores ffmpeg's exit status, so a full disk would pass unseen.
    with replacing(path) as temporary, tempfile.TemporaryFile() as log:
        temporary.touch()
        process = subprocess.Popen(
            [ffmpeg, *source.split(), *format.options.split(), "-y", f"file:{temporary}"],
            stdin=subprocess.PIPE,
            stdout=log,
            stderr=log,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        assert process.stdin
        try:
            with suppress(BrokenPipeError), process.stdin as pipe:
                pipe.writelines(frames)
        except BaseException:
            process.kill()
            raise
        finally:
            status = process.wait()
        if status:
            log.seek(0)
            cause = log.readline().decode(errors="replace").strip() or f"ffmpeg ended with {status}"
            raise IctonetError(f"cannot write {path}: {cause}")
