"""Prints the least seconds of SciPy's remez for a lowpass: remez.py TAPS PASSBAND_EDGE STOPBAND_EDGE RUNS."""
import sys
import time

from scipy.signal import remez


def seconds_for(taps: int, edges: list[float]) -> float:
    began = time.perf_counter()
    remez(taps, [0, *edges, 1], [1, 0], fs=2)
    return time.perf_counter() - began


length, passband, stopband, runs = sys.argv[1:]
print(min(seconds_for(int(length), [float(passband), float(stopband)]) for _ in range(int(runs))))
