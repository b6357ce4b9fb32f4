"""SciPy's routine for a stage, such as median/7, resample/100-128, butterworth/4 or envelope."""
import sys
from fractions import Fraction

import numpy as np
from scipy import ndimage, signal, stats

from peer import samples, serve

x = np.random.default_rng(1).random(samples) - 0.5
RATE = 12_800


def seconds(values):
    return values[:len(values) // RATE * RATE].reshape(-1, RATE)


def rms(windows):
    return np.sqrt(np.mean(windows * windows, axis=1))


def summary():
    windows = seconds(x)
    low, high, level = windows.min(axis=1), windows.max(axis=1), rms(windows)
    peak = np.maximum(-low, high)
    return windows.mean(axis=1), windows.std(axis=1), high - low, peak / level, stats.kurtosis(windows, axis=1, fisher=False)


def resampler(rate, to):
    down, up = Fraction(rate, to).as_integer_ratio()
    nyquist = 1 / max(up, down)
    length, beta = signal.kaiserord(60, 0.2 * nyquist)
    taps = signal.firwin(length | 1, 0.9 * nyquist, window=("kaiser", beta))
    return lambda values: signal.resample_poly(values, up, down, window=taps)


def features():
    """The integrator has as many taps as Tapline's, and the time does not depend on their values."""
    integrator, resample = signal.firwin(11_139, [10, 1000], pass_zero=False, fs=RATE), resampler(RATE, 1000)
    length, beta = signal.kaiserord(60, 500 / (RATE / 2))
    band = signal.firwin(length | 1, [1750, 4250], window=("kaiser", beta), pass_zero=False, fs=RATE)

    def run():
        velocity = rms(seconds(9806.65 * signal.oaconvolve(x, integrator, "same")))
        peak = np.abs(seconds(x)).max(axis=1)
        hz, density = signal.periodogram(seconds(x), RATE, "hann")
        gear = np.sqrt(density[:, (hz >= 200) & (hz < 1000)].sum(axis=1))
        return velocity, peak / rms(seconds(x)), gear, resample(np.abs(signal.hilbert(signal.oaconvolve(x, band, "same"))))
    return run


stage, _, size = sys.argv[1].partition("/")
if stage == "median":
    serve(lambda: ndimage.median_filter(x, int(size), mode="nearest"))
elif stage == "butterworth":
    sos = signal.butter(int(size), 1000, fs=25_600, output="sos")
    serve(lambda: signal.sosfilt(sos, x))
elif stage == "envelope":
    serve(lambda: np.abs(signal.hilbert(x)))
elif stage == "summary":
    serve(summary)
elif stage == "features":
    serve(features())
else:
    resample = resampler(*map(int, size.split("-")))
    serve(lambda: resample(x))
