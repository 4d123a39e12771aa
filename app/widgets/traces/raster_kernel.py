"""The compiled twin of `raster.stroke_with_numpy`. Import it off the GUI thread."""

import numpy as np
from numba import njit
from numpy.typing import NDArray


@njit("void(uint32[:, ::1], int32[:, ::1], int32[:, ::1], uint32[:, ::1])", nogil=True, cache=True)
def stroke(
    pixels: NDArray[np.uint32],
    tops: NDArray[np.int32],
    bottoms: NDArray[np.int32],
    shades: NDArray[np.uint32],
) -> None:
    """Heights are in 256ths of a pixel, and `shades` has one for each share from 0 to 256."""
    for row in range(len(tops)):
        shade = shades[row]
        for x in range(tops.shape[1]):
            top, bottom = tops[row, x], bottoms[row, x]
            while top < bottom:
                y = top >> 8
                reached = min(bottom, (y + 1) << 8)
                pixels[y, x] = max(pixels[y, x], shade[reached - top])
                top = reached
