"""Comparator hours for a decade: NMi's scheme at fixed cycles, against config/target.yaml.

Both run whole in the simulated laboratory, with their load checks and reloadings.
"""

import contextlib
import json
import pathlib
import sqlite3
import statistics

import yaml

from timing import BORDA, PROJECT, output_of, scratch

SEEDS = range(1, 41)
ADAPTIVE = yaml.safe_load((PROJECT / "config/target.yaml").read_text(encoding="utf-8"))
ADAPTIVE["lab"]["weights"] = str(PROJECT / "config/target-weights.csv")


def at_fixed_cycles(cycles):
    left_out = ("target", "comparisons", "unknowns")
    scheme = {key: value for key, value in ADAPTIVE.items() if key not in left_out}
    weights = ADAPTIVE["references"] + ADAPTIVE["unknowns"]
    return {**scheme, "design": "NMi", "weights": weights, "cycles": cycles}


def hours_and_worst(scheme, seed):
    with scratch() as folder:
        file, database = pathlib.Path(folder, "scheme.yaml"), pathlib.Path(folder, "borda.db")
        file.write_text(json.dumps({**scheme, "simulation": {"noise": "2 ug", "seed": seed}}))
        result = json.loads(output_of(BORDA, "run", file, "--simulate", "--json", "--db", database))
        with contextlib.closing(sqlite3.connect(database)) as connection:
            (seconds,) = connection.execute(
                "SELECT max(monotonic_s) - min(monotonic_s) FROM traffic"
            ).fetchone()
    return seconds / 3600, max(
        line["u_mg"] / (1e3 * weight["nominal_g"])
        for weight in result["weights"]
        for line in weight["budget"]
        if line["source"] == "repeatability"
    )


def means(title, scheme):
    runs = [hours_and_worst(scheme, seed) for seed in SEEDS]
    hours, worst = (statistics.mean(column) for column in zip(*runs))
    print(f"{title:28} {hours:5.1f} h  worst relative Type A u {worst:.3g}", flush=True)
    return hours, worst


hours, worst = means("optimised, to a target", ADAPTIVE)
cycles = 10
fixed_hours, fixed_worst = means(f"NMi, {cycles} cycles", at_fixed_cycles(cycles))
cycles = round(cycles * (fixed_worst / worst) ** 2)
fixed_hours, fixed_worst = means(f"NMi, {cycles} cycles", at_fixed_cycles(cycles))
print(f"{100 * (1 - hours / fixed_hours):.0f} % fewer hours; the aim is 35 %")
