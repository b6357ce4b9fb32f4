"""Compares an example's output, in the current folder, with what its generator hid in the data."""
import csv
import itertools
import json
import re
import subprocess
import sys
from datetime import datetime
from pathlib import Path

import numpy as np


def ecg():
    clean = subprocess.check_output(["awk", "-v", "clean=1", "-f", "generate.awk"], text=True)
    times, beats = np.loadtxt(clean.splitlines(), delimiter=",", skiprows=1, unpack=True)
    beats -= beats.mean()
    parts = [line.split(",")[1:3] for part in sorted(Path("notched").glob("[!.]*"))
             for line in part.read_text().splitlines() if line.startswith("ecg")]
    outputs = {"filter": np.loadtxt("clean.csv", delimiter=",", skiprows=1), "job": np.array(parts, float)}
    for name, rows in outputs.items():
        assert np.array_equal(rows[:, 0], times), f"{name}: wrong stamps"
        away_from_edges = (times > 4000) & (times < 26000)
        error = np.abs(rows[:, 1] - beats)[away_from_edges].max()
        print(f"{name}: within {error:.4f} mV of the beats")
        assert error < 0.01
    assert "millivolts" in Path("ecg.html").read_text(), "the report lacks the signal"


def fleet():
    def records(path):
        return [json.loads(line) for line in Path(path).read_text().splitlines() if line.startswith("{")]

    rejects = sorted((reject["sensor"], reject["reason"]) for reject in records("out"))
    assert rejects == [("boiler-1", "invalid-value"), ("door-1", "no-filter"), ("strain-1", "duplicate")], rejects

    filtered = records("filtered.jsonl")
    truths = {
        "boiler-1": (119, lambda t: 71.5),
        "flow-1": (1197, lambda t: 12),
        "flow-2": (1000, lambda t: 8),
        "strain-1": (24000, lambda t: 200 + 30 * np.sin(2 * np.pi * 2 * t)),
    }
    flags = {}
    for sensor, (count, truth) in truths.items():
        own = {(each["time"] - 1_700_000_000_000) / 1000: each for each in filtered if each["sensor"] == sensor}
        assert len(own) == count, f"{sensor}: {len(own)} samples"
        error = max(abs(each["value"] / truth(t) - 1) for t, each in own.items() if "flags" not in each)
        assert error < 1e-3, f"{sensor} is off by {error:.2g}"
        flags |= {(sensor, t): each.get("flags") for t, each in own.items()}
    assert len(filtered) == len(flags), "repeated or foreign samples"
    assert flags["boiler-1", 46] == flags["flow-1", 30.3] == ["filled"]
    assert flags["flow-2", 49.9] == flags["flow-2", 70] == ["edge"]


def boilers():
    def rows(*paths):
        return [row for path in paths for row in csv.reader(path.read_text().splitlines())]

    def tick(row):
        return round((datetime.fromisoformat(row[2]) - datetime(2025, 1, 1, 12)).total_seconds() * 10)

    taps, raw, smoothed = np.loadtxt("taps.csv"), rows(Path("readings.csv")), rows(*Path("smoothed").glob("[!.]*"))
    assert sorted((*row[:2], tick(row)) for row in smoothed) == sorted((*row[:2], tick(row)) for row in raw)
    for boiler, column in itertools.product(("boiler-1", "boiler-2"), (3, 4)):
        x = {tick(row): float(row[column]) for row in raw if row[0] == boiler and row[column]}
        y = {tick(row): float(row[column]) for row in smoothed if row[0] == boiler and row[column] and row[5] != "duplicate"}
        ticks = sorted(x)
        assert sorted(y) == ticks, f"{boiler}: other values are missing"
        filled = np.interp(range(ticks[-1] + 1), ticks, [x[each] for each in ticks])
        sums = np.convolve(np.pad(filled, len(taps) // 2, "edge"), taps, "valid")
        error = np.abs(sums[ticks] - [y[each] for each in ticks]).max()
        print(f"{boiler}, column {column}: within {error:.1e} of the defining sum")
        assert error <= 1e-12 * np.abs(filled).max() * np.abs(taps).sum()


def own_records():
    design = "tapline design lowpass --rate 50 --pass 0.5 --stop 1.5 --format json"
    taps = json.loads(subprocess.check_output(design.split()))["taps"]

    def centered(x, h):
        return np.convolve(np.pad(x, len(h) // 2, "edge"), h, "valid")

    n = np.arange(1000)
    for crane in 1, 2:
        lift = rf"Lift\[crane=crane-{crane}, millis=(.*), order=order-(.*), tonnes=(.*), metres=(.*)]"
        millis, orders, tonnes, metres = np.array(re.findall(lift, Path("lifts.txt").read_text()), float).T
        assert np.array_equal(millis, 20 * n) and np.array_equal(orders, n // 250), "not each record once, in order"
        assert np.abs(tonnes - centered(10 * crane + 3 * np.sin(2 * np.pi * 2 * n / 50), taps)).max() < 1e-10
        assert np.abs(metres - centered(n / 64 + (n % 5 - 2) / 4, [0.2] * 5)).max() < 1e-5


def vibration():
    rows = [row for part in Path("figures").glob("[!.]*") for row in csv.reader(part.read_text().splitlines())]
    figures = {(row[0], (float(row[1]) - 1_735_732_800_000) / 1000): float(row[2]) for row in rows if row[0].startswith("pump")}
    assert len(figures) == 2 * 7 * 10, f"{len(figures)} results, not 7 figures of 2 pumps for 10 seconds"

    t = np.arange(12_800) / 12_800
    lines, impact = {25: 0.05, 425: 1}, t % (1 / 87)
    healthy = sum(g * np.sin(2 * np.pi * hz * t) for hz, g in lines.items())
    envelope = 0.8 * np.exp(-600 * impact)
    flaw = envelope * np.sin(2 * np.pi * 3100 * impact)

    def band(x, low, high):
        return np.sqrt(2) * np.linalg.norm(np.fft.rfft(x)[low:high]) / len(x)

    # The seconds that are left out have an edge of the data, or the start of the flaw, within the filters' reach.
    for pump, seconds, damaged in ("pump-1", range(1, 9), 0), ("pump-2", range(1, 5), 0), ("pump-2", (7, 8), 1):
        x = healthy + damaged * flaw
        spectrum = np.fft.rfft(x)[10:1001] / (2 * np.pi * np.arange(10, 1001))
        truths = {
            "velocity/rms": (9806.65 * np.sqrt(2) * np.linalg.norm(spectrum) / len(x), 0.01),
            "shock/peak": (np.abs(x).max(), 0.01),
            "shock/crest": (np.abs(x).max() / np.sqrt(np.mean(x * x)), 0.01),
            "bands/shaft": (band(x, 10, 100), 0.01),
            "bands/gears": (band(x, 100, 1000), 0.01),
            "bands/ringing": (band(x, 2000, 4000), 0.01),
            # The band-pass rounds each knock's sharp start.
            "envelope/knock": (damaged * band(envelope, 82, 92), 0.05),
        }
        for (name, (truth, share)), second in itertools.product(truths.items(), seconds):
            found = figures[f"{pump}/{name}", second]
            assert abs(found - truth) < share * truth + 1e-4, f"{pump}/{name} at {second} s is {found}, not {truth}"
    print("vibration: every figure is as the signal was made")


{"boilers": boilers, "ecg": ecg, "fleet": fleet, "own-records": own_records, "vibration": vibration}[sys.argv[1]]()
