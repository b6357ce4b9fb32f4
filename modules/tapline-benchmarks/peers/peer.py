"""What the Python peers share. Their arguments and their output are those of fftw.c."""
import sys
import time

import scipy

samples, seconds = int(sys.argv[2]), float(sys.argv[3])


def rate(routine, duration):
    start, rounds = time.perf_counter(), 0
    while rounds == 0 or time.perf_counter() - start < duration:
        routine()
        rounds += 1
    return rounds * samples / (time.perf_counter() - start)


def serve(routine):
    print("ready", flush=True)
    for _ in sys.stdin:
        print(rate(routine, seconds), "SciPy", scipy.__version__, flush=True)
