"""The estimators: arrays in, arrays out.

`x` is contacts x samples. In a matrix, `[i, j]` is from `i` to `j` and the diagonal is 0.
The names in `__all__` are public; the modules behind them are internal.
"""

import lazy_loader

# Lazy, so that importing one light module here does not load numba and scipy.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
