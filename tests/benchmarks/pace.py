"""The service's time for each reading, with instruments that answer at once; and its memory."""

import pathlib
import sys
import time

from daemon_process import daemon, peak_mb
from timing import BORDA, HERE, PROJECT, judge, medians, output_of, scratch

from harness import SCHEME
from instruments import Comparator, Station

CYCLES = 125
READINGS = 4 * 4 * CYCLES
peaks_mb = []


def ms_per_reading(job):
    """As the comparator sees it, so that neither start-up nor solving counts."""
    with scratch() as name:
        folder = pathlib.Path(name)
        comparator, times = Comparator(folder / "port"), []

        def note(command):
            if command == "S":
                times.append(time.perf_counter())

        comparator.before_command = note
        job(comparator.port, folder)
        comparator.close()
    return 1e3 * (times[-1] - times[-READINGS]) / (READINGS - 1)


def borda(port, folder):
    station = Station()
    scheme = SCHEME.format(comparator=port, station=station.port)
    (folder / "scheme.yaml").write_text(scheme.replace("cycles: 2", f"cycles: {CYCLES}"))
    with daemon(folder, watchdog_s=120) as (process, places):
        output_of(BORDA, "submit", folder / "scheme.yaml", *places)
        output_of(BORDA, "wait", 1, *places)
        peaks_mb.append(peak_mb(process))
    station.close()


def minimal_loop(port, folder, *options):
    program = PROJECT / "build/tests/benchmark_bare_loop"
    output_of(program, port, folder / "bare.db", READINGS, *options)


def with_status(port, folder):
    minimal_loop(port, folder, "--status")


def pymeasure(port, folder):
    output_of(sys.executable, HERE / "rivals/pymeasure_job.py", port, folder / "a.csv", READINGS)


jobs = (minimal_loop, borda, pymeasure, with_status)
figures = medians(9, *(lambda job=job: ms_per_reading(job) for job in jobs))
for job, ms in zip(jobs, figures):
    print(f"{job.__name__:14} {ms:6.3f} ms a reading  {ms / figures[0]:5.2f} times the first")
print(f"peak memory, with {READINGS} readings, the solution and reports: {max(peaks_mb):.1f} MB")
judge(
    {
        "at most 2.5 times the minimal loop": figures[1] <= 2.5 * figures[0],
        "at most 40 MB": max(peaks_mb) <= 40,
    }
)
