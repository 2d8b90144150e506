"""Comparator hours for a decade: NMi's scheme at fixed cycles, against config/target.yaml and
against the same optimal design at fixed cycles.

All run whole in the simulated laboratory, with their load checks and reloadings.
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


def at_fixed_cycles(design):
    left_out = ("target", "comparisons", "unknowns")
    return {**{key: value for key, value in ADAPTIVE.items() if key not in left_out}, **design}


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


def means(scheme):
    runs = [hours_and_worst(scheme, seed) for seed in SEEDS]
    return [statistics.mean(column) for column in zip(*runs)]


def matched(scheme, wanted):
    """The hours that reach `wanted`: between those of the two nearest numbers of cycles."""
    cycles = int(10 * (means({**scheme, "cycles": 10})[1] / wanted) ** 2)
    (short, poorer), (long, better) = (means({**scheme, "cycles": cycles + i}) for i in (0, 1))
    return short + (long - short) * (wanted**-2 - poorer**-2) / (better**-2 - poorer**-2)


best = output_of(BORDA, "design", PROJECT / "config/target.yaml", "--comparisons", 12, "--json")
optimal = at_fixed_cycles({"comparisons": json.loads(best)["comparisons"]})
nmi = at_fixed_cycles({"design": "NMi", "weights": ADAPTIVE["references"] + ADAPTIVE["unknowns"]})

adaptive, worst = means(ADAPTIVE)
usual = matched(nmi, worst)
print(f"hours to a worst relative Type A uncertainty of {worst:.3g}")
print(f"NMi, fixed cycles       {usual:5.1f}")
for title, hours in (("fixed cycles", matched(optimal, worst)), ("to a target", adaptive)):
    print(f"optimised, {title:12} {hours:5.1f}  {100 * (1 - hours / usual):.0f} % fewer")
