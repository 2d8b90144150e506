"""What the benchmarks of the whole program share."""

import pathlib
import statistics
import subprocess
import sys
import tempfile
import time

HERE = pathlib.Path(__file__).resolve().parent
PROJECT = HERE.parents[1]
BORDA = PROJECT / "build/borda"
sys.path.append(str(PROJECT / "tests/program"))


def scratch():
    """A folder on the project's disk, since /tmp may be in memory."""
    return tempfile.TemporaryDirectory(dir=PROJECT / "build")


def output_of(*command):
    """Status 3 is a result too: one that fails a quality check."""
    done = subprocess.run([*map(str, command)], capture_output=True, text=True)
    if done.returncode not in (0, 3):
        raise SystemExit(f"{command} failed:\n{done.stderr}")
    return done.stdout


def seconds_of(*command):
    began = time.perf_counter()
    subprocess.run([*map(str, command)], stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - began


def medians(rounds, *jobs):
    """The jobs take turns, so that each meets the same state of the machine."""
    figures = [[job() for job in jobs] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*figures)]


def judge(aims):
    """Ends with status 1 unless each aim holds."""
    for aim, holds in aims.items():
        print(f"{'holds' if holds else 'MISSED'}: {aim}")
    sys.exit(0 if all(aims.values()) else 1)
