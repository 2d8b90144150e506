"""Whether ten million stored readings slow the daily commands."""

import contextlib
import pathlib
import sqlite3
import time

from daemon_process import daemon
from timing import BORDA, PROJECT, judge, medians, output_of, scratch, seconds_of

READINGS = 10_000_000


def add_night(database):
    output_of(BORDA, "run", PROJECT / "config/night.yaml", "--simulate", "--db", database)


def copy_first_run(database):
    """Each copy has the input and the comparator's readings. Its hashes do not verify."""
    with contextlib.closing(sqlite3.connect(database)) as connection, connection:
        connection.execute("PRAGMA journal_mode = OFF")
        (each,) = connection.execute("SELECT count(value_mg) FROM journal").fetchone()
        copies = [(run,) for run in range(2, READINGS // each + 2)]
        for table in ("runs", "inputs", "heads", "journal"):
            key, *others = (row[1] for row in connection.execute(f"PRAGMA table_info({table})"))
            only = "AND kind = 'reading'" if table == "journal" else ""
            connection.execute(
                f"CREATE TEMP TABLE model AS SELECT {', '.join(others)} FROM {table} "
                f"WHERE {key} = 1 {only}"
            )
            connection.executemany(f"INSERT INTO {table} SELECT ?, * FROM model", copies)
            connection.execute("DROP TABLE model")
    return len(copies) + 1, each * (len(copies) + 1)


def start_up(folder):
    began = time.perf_counter()
    with daemon(folder):
        return time.perf_counter() - began


def status(folder):
    with daemon(folder) as (_, places):
        return seconds_of(BORDA, "status", *places)


def solve_run(folder):
    return seconds_of(BORDA, "solve", "--run", 1, "--db", folder / "borda.db")


with scratch() as one, scratch() as many:
    folders = [pathlib.Path(one), pathlib.Path(many)]
    for folder in folders:
        add_night(folder / "borda.db")
    runs, readings = copy_first_run(folders[1] / "borda.db")
    size = (folders[1] / "borda.db").stat().st_size
    print(f"{readings} readings in {runs} runs, {size / 1e9:.1f} GB")
    print("           one run/ms   all/ms  ratio")
    ratios = []
    for job in (start_up, status, solve_run):
        small, large = medians(21, *(lambda folder=folder: job(folder) for folder in folders))
        ratios.append(large / small)
        print(f"{job.__name__:10} {1e3 * small:10.1f} {1e3 * large:8.1f} {large / small:6.2f}")
judge({"at most twice as long": max(ratios) <= 2})
