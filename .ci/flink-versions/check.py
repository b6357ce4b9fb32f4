"""Compares what a job gave before and after its restore with the defining sum.

  check.py library BEFORE AFTER   the files that UsersJob printed
  check.py job CLASS_PATH         runs the job jar in the current folder, and kills it once. It writes to the broker
                                  in $KAFKA, to a PostgreSQL of its own and to Parquet.
"""
import csv
import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from contextlib import contextmanager
from pathlib import Path

import numpy as np

DEVICES, READINGS, TAPS = 5, 20_000, [1, 2, 3, 4, 3, 2, 1]


def assert_filtered(kind, rows, unfinished=0):
    """Each row is (device, millis, value). Each device's last outputs may be missing."""
    for device in range(DEVICES):
        numbers = np.arange(device, READINGS, DEVICES)
        levels = np.convolve(np.pad(numbers ** 2 % 1009, len(TAPS) // 2, "edge"), TAPS, "valid")
        got = np.array([row[1:] for row in rows if row[0] == f"d{device}"], float)
        assert list(got[:, 0]) == list(range(len(numbers) - unfinished)), f"{kind}: not each once, in order"
        assert np.abs(got[:, 1] - levels[:len(got)]).max() < 1e-8, f"{kind}: wrong values"


def library(*printed):
    runs = [[line.split() for line in Path(name).read_text().splitlines()] for name in printed]
    for kind in "sample", "record", "pojo", "avro":
        assert all(any(row[0] == kind for row in run) for run in runs), f"{kind}: one run did all the work"
        rows = [row[1:] for run in runs for row in run if row[0] == kind]
        assert_filtered(kind, [(device, millis, level) for device, millis, _, level in rows])
        for device, millis, site, _ in rows:
            assert kind == "sample" or site == f"site-{int(millis) * DEVICES + int(device[1:])}", f"{kind}: {site}"


@contextmanager
def postgres():
    """Runs Debian's server, and yields its port. It refuses to run as root."""
    programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
    user = "postgres" if os.geteuid() == 0 else None
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        def call(program, *arguments):
            subprocess.run([programs / program, "--pgdata=data", *arguments], cwd=folder, user=user, check=True,
                           stdout=subprocess.DEVNULL)

        if user:
            shutil.chown(folder, user)
        call("initdb", "--no-sync", "--no-locale", "--auth=trust", "--username=tapline")
        call("pg_ctl", "start", "--log=log", f"--options=-h 127.0.0.1 -p {port} -k ''")
        try:
            yield port
        finally:
            call("pg_ctl", "stop", "--mode=immediate")


def query(*command):
    """Returns no rows while the table or the files are still missing."""
    return list(csv.reader(subprocess.run(command, text=True, capture_output=True).stdout.splitlines()))


def job(class_path):
    with postgres() as port:
        job_with_database(class_path, port)


def job_with_database(class_path, port):
    topic, unfinished = uuid.uuid4().hex, len(TAPS) // 2
    kafka = {"type": "kafka", "servers": os.environ["KAFKA"]}

    def kcat(*arguments, text=""):
        return subprocess.run(["kcat", "-q", "-b", kafka["servers"], *arguments], input=text, text=True,
                              capture_output=True).stdout

    def read_sinks():
        messages = kcat("-C", "-e", "-t", f"{topic}-out", "-X", "isolation.level=read_committed").splitlines()
        select = "SELECT sensor, round(extract(epoch FROM time) * 1000), value FROM {} ORDER BY time"
        return {
            "kafka": [(each["sensor"], each["time"], each["value"]) for each in map(json.loads, messages)],
            "jdbc": query("psql", f"postgresql://tapline@127.0.0.1:{port}/postgres", "--csv", "-tc", select.format("filtered")),
            "parquet": query("duckdb", "-csv", "-noheader", "-c", select.format("'lake/*.parquet'"))}

    def run(first, end, flink):
        kcat("-P", "-t", topic, "-K", "|", text="".join(
            f"d{i % DEVICES}|" + json.dumps({"sensor": f"d{i % DEVICES}", "time": i // DEVICES, "value": i * i % 1009}) + "\n"
            for i in range(first, end)))
        Path("job.yaml").write_text(json.dumps({
            "source": kafka | {"topic": topic},
            "filters": [{"sensors": "*", "type": "taps", "taps": TAPS, "rate": 1000, "max-disorder": "10ms"}],
            "sink": [
                kafka | {"name": "sink", "topic": f"{topic}-out"},
                {"name": "table", "type": "jdbc", "url": f"jdbc:postgresql://127.0.0.1:{port}/postgres",
                 "table": "filtered", "username": "tapline"},
                {"name": "lake", "type": "file", "path": "lake", "format": "parquet"}],
            "rejects": {"type": "file", "path": "rejects"},
            "checkpoints": {"dir": "checkpoints", "interval": "500ms"},
            "flink": {"parallelism.default": 1, "rest.bind-address": "localhost"} | flink}))
        process = subprocess.Popen(["java", "-cp", class_path, "io.tapline.job.JobMain", "job.yaml"])
        try:
            deadline, counts = time.monotonic() + 240, {}
            while process.poll() is None and time.monotonic() < deadline:
                time.sleep(1)
                out = read_sinks()
                counts = {sink: len(rows) for sink, rows in out.items()}
                if min(counts.values()) >= end - DEVICES * unfinished:
                    return out
            raise AssertionError(f"the job did not commit all its output: {counts}")
        finally:
            process.kill()
            process.wait()

    run(0, READINGS // 2, {})
    latest = max(Path("checkpoints").glob("**/_metadata"), key=lambda path: path.stat().st_mtime)
    out = run(READINGS // 2, READINGS, {"execution.state-recovery.path": latest.parent.resolve().as_uri()})
    for sink, rows in out.items():
        assert_filtered(sink, rows, unfinished)


{"library": library, "job": job}[sys.argv[1]](*sys.argv[2:])
