"""SciPy's routine for a stage, such as median/7, resample/100-128, butterworth/4 or envelope."""
import sys
from fractions import Fraction

import numpy as np
from scipy import ndimage, signal

from peer import samples, serve

x = np.random.default_rng(1).random(samples) - 0.5
stage, _, size = sys.argv[1].partition("/")
if stage == "median":
    serve(lambda: ndimage.median_filter(x, int(size), mode="nearest"))
elif stage == "butterworth":
    sos = signal.butter(int(size), 1000, fs=25_600, output="sos")
    serve(lambda: signal.sosfilt(sos, x))
elif stage == "envelope":
    serve(lambda: np.abs(signal.hilbert(x)))
else:
    down, up = Fraction(*map(int, size.split("-"))).as_integer_ratio()
    nyquist = 1 / max(up, down)
    length, beta = signal.kaiserord(60, 0.2 * nyquist)
    taps = signal.firwin(length | 1, 0.9 * nyquist, window=("kaiser", beta))
    serve(lambda: signal.resample_poly(x, up, down, window=taps))
