"""Min/max columns to pixels. Where a stroke ends within a pixel, that pixel is shaded in part."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ...analysis.pages import Page
from ...model.arrays import Floats
from .frame import INSET, Frame

Pixels = NDArray[np.uint32]
"""Premultiplied ARGB. Opacity is the highest byte, so the greater of two is the more opaque."""
Stroker = Callable[[Pixels, NDArray[np.int32], NDArray[np.int32], Pixels], None]

STEPS = 256
"""Heights are whole numbers of so many to a pixel, which makes every stroker's result the same."""


def rasterise(frame: Frame, page: Page, stroke: Stroker) -> Pixels:
    """The plot's device pixels, clear wherever there is no trace."""
    height = round(frame.plot.height() * frame.ratio)
    zero, gain = page.placement(frame.display, frame.row_height / frame.pixels_per_mm)
    # A flat trace lies on one line of pixels, not blurred over two.
    middles = np.floor((INSET + (np.arange(len(page.rows)) + 0.5) * frame.row_height) * frame.ratio)
    pen = max(round(frame.ratio), 1)
    middles += pen % 2 / 2
    scale = -gain * frame.pixels_per_mm * frame.ratio
    zero, scale, middles = (v.astype(np.float32)[:, None] for v in (zero, scale, middles))
    ends = [(values - zero) * scale + middles for values in (page.low, page.high)]
    top, bottom = np.minimum(*ends), np.maximum(*ends)
    for _ in range(pen - 1):
        top[:, 1:] = np.fmin(top[:, 1:], top[:, :-1])
        bottom[:, 1:] = np.fmax(bottom[:, 1:], bottom[:, :-1])
    # Lengthened to hypot(rise, pen), a line is equally thick at every slope.
    rise = np.minimum(bottom - top, height)
    cap = (np.sqrt(rise * rise + pen * pen) - rise) / 2
    pixels = np.zeros((height, frame.columns), np.uint32)
    shades = np.array([_shades(colour) for colour in frame.colours])
    stroke(pixels, _in_steps(top - cap, height), _in_steps(bottom + cap, height), shades)
    return pixels


def stroke_with_numpy(
    pixels: Pixels, tops: NDArray[np.int32], bottoms: NDArray[np.int32], shades: Pixels
) -> None:
    """Fill each row's columns from top to bottom, in that row's shade for the share covered."""
    for top, bottom, shade in zip(tops, bottoms, shades, strict=True):
        first = top // STEPS
        counts = np.where(bottom > top, (bottom - 1) // STEPS + 1 - first, 0)
        x = np.repeat(np.arange(len(top)), counts)
        y = np.arange(len(x)) + (first + counts - counts.cumsum())[x]
        covered = np.minimum(bottom[x], (y + 1) * STEPS) - np.maximum(top[x], y * STEPS)
        pixels[y, x] = np.maximum(pixels[y, x], shade[covered])


def _in_steps(y: Floats, height: int) -> NDArray[np.int32]:
    """Kept within the image. NaN becomes 0, and so a stroke of no length."""
    steps = y.clip(0, height) * STEPS
    steps[np.isnan(steps)] = 0
    return steps.astype(np.int32)


@lru_cache(maxsize=32)
def _shades(colour: str) -> Pixels:
    """For each share of a pixel from none to all. A line split over two pixels looks as dark."""
    opacity = (np.arange(STEPS + 1) / STEPS) ** 0.8
    channels = np.outer(opacity, [255, *bytes.fromhex(colour[1:])]).round().astype(np.uint32)
    return channels @ np.array([1 << 24, 1 << 16, 1 << 8, 1], np.uint32)
