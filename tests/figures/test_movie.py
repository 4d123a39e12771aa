from concurrent.futures import CancelledError
from dataclasses import replace

import imageio_ffmpeg
import numpy as np
import pytest
from matplotlib import colormaps
from PIL import Image

from ictonet.figures import movie
from ictonet.figures.encoder import FORMATS, encode
from ictonet.figures.movie import write_movie
from ictonet.figures.palette import LIGHT
from ictonet.figures.style import styled
from ictonet.model.errors import IctonetError
from ictonet.model.events import Span


def test_a_frame_shows_the_matrix_of_its_time_and_nothing_of_the_last(scene):
    with styled(LIGHT):
        stage = movie._Stage(scene, 1, 60)
        first, later, again = (stage.frame(time) for time in (6.0, 12.0, 6.0))
    assert first == again != later
    pixels = np.frombuffer(later, np.uint8).reshape(405, 720, 4)
    axes, values = stage._network._image.axes, replace(scene, cursor=12.0).matrix.values
    for row, column in np.argwhere(~np.eye(7, dtype=bool)):
        x, y = axes.transData.transform((column, row))
        expected = colormaps["viridis"](values[row, column] / 0.05, bytes=True)
        np.testing.assert_allclose(pixels[int(405 - y), int(x)], expected, atol=4)


def test_movies_last_the_span_over_the_speed(scene, tmp_path):
    steps = []
    write_movie(tmp_path / "a.mp4", scene, Span(9, 11), 4, lambda *step: steps.append(step))
    frames, seconds = imageio_ffmpeg.count_frames_and_secs(tmp_path / "a.mp4")
    assert (frames, steps[-1]) == (10, (10, 10))
    assert seconds == pytest.approx(0.5, abs=0.11)
    # Across the gap, where there is no matrix, and without any analysis.
    write_movie(tmp_path / "a.gif", scene, Span(18, 26), 20)
    write_movie(
        tmp_path / "b.gif", replace(scene, analysed=None, links=None, timeline=None), Span(0, 1), 5
    )
    for name, count in (("a.gif", 4), ("b.gif", 2)):
        with Image.open(tmp_path / name) as gif:
            assert (gif.n_frames, gif.info["duration"]) == (count, 100)


def test_cancelling_or_a_failing_encoder_leaves_the_old_file(scene, tmp_path):
    def cancel(done, total):
        if done == 2:
            raise CancelledError

    path = tmp_path / "a.mp4"
    path.write_text("old")
    with pytest.raises(CancelledError):
        write_movie(path, scene, Span(9, 11), 1, cancel)
    with pytest.raises(IctonetError, match="cannot write"):
        encode(path, FORMATS[".mp4"]._replace(options="-c:v nothing"), [bytes(2**24)])
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("name", "span", "speed"),
    [("a.avi", (0, 1), 1), ("a.gif", (2, 1), 1), ("a.gif", (0, 31), 1), ("a.gif", (0, 30), 0.01)],
)
def test_impossible_movies_are_refused(scene, tmp_path, name, span, speed):
    with pytest.raises(IctonetError, match="movie"):
        write_movie(tmp_path / name, scene, Span(*span), speed)
