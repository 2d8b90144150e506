"""How often the intervals of a microbalance and of an aerostatic weighing hold the truth.

The readings are made here, in mg, and typed in.
"""

import math
import multiprocessing
import pathlib
import random

import yaml

from timing import PROJECT, scratch

from laboratory import conventional_of, solve

RUNS = 1000
GUIDE = yaml.safe_load(
    (PROJECT / "tests/published/sim-microbalance-5g.yaml").read_text(encoding="utf-8")
)
NOMINALS = {one["id"]: 1e3 * float(one["nominal"].split()[0]) for one in GUIDE["lab"]["weights"]}


def microbalance(draws, folder, keys):
    """The guide's load table, with an exact reference, 0.5 µg of noise and a digit of 0.1 µg."""
    true = {w: 0 if w == "m5" else draws.gauss(0, 0.3) for w in NOMINALS}
    errors = {500 * i: draws.gauss(0, 0.002) for i in range(1, 11)}
    lines = ["series,cycle,zero_before_mg,load_mg,zero_after_mg"]
    for series in (1, 2, 3):
        for cycle, load in enumerate(GUIDE["loads"], 1):
            nominal = sum(NOMINALS[w] for w in load)
            loaded = nominal + errors[nominal] + sum(true[w] for w in load)
            shown = [f"{value + draws.gauss(0, 0.0005):.4f}" for value in (0, loaded, 0)]
            lines.append(",".join([str(series), str(cycle), *shown]))
    (folder / "readings.csv").write_text("\n".join(lines))
    weights = [{"id": w, "nominal": f"{nominal} mg"} for w, nominal in NOMINALS.items()]
    weights[0]["conventional_mass"] = "5 g"
    scheme = {key: GUIDE[key] for key in ("method", "comparator", "references", "loads")}
    lab = {"comparators": GUIDE["lab"]["comparators"], "weights": weights}
    scheme.update(lab=lab, corrections="none", readings="readings.csv", **keys)
    result = solve(scheme, folder / "scheme.yaml")
    found = [
        ("errors of indication", one, "error_mg", "error", errors[round(1e3 * one["load_g"])])
        for one in result["errors_of_indication"]
    ]
    found += [
        ("auxiliary weights", one, "conventional_correction_mg", "conventional", true[one["id"]])
        for one in result["weights"][1:]
    ]
    return result, [
        (name, one[value] - truth, one[f"{key}_u_mg"], one[f"{key}_expanded_u_mg"])
        for name, one, value, key, truth in found
    ]


def aerostatic(draws, folder, placement):
    """Ten groups of six ABBA cycles at five densities, with 2 µg of noise."""
    mass, volume = draws.gauss(0, 0.3), draws.uniform(124, 127)
    air_error = draws.gauss(0, 1e-4)
    groups = []
    for air in (0.7, 0.8, 0.95, 1.05, 1.2) * 2:
        shown = (
            mass - (air + air_error) * (volume - 125) + draws.gauss(0, placement * 0.002 / 6**0.5)
        )
        readings = [
            round(shown * side + 1e-3 * i + draws.gauss(0, 0.002), 9)
            for i, side in enumerate([1, 0, 0, 1] * 6)
        ]
        density = {"value": f"{air} kg/m3", "u": "1e-4 kg/m3"}
        groups.append(
            {
                "a": ["T"],
                "b": ["R"],
                "unit": "mg",
                "readings": readings,
                "air": {"density": density},
            }
        )
    weights = [
        {"id": "R", "nominal": "1 kg", "mass": "1 kg", "volume": "125 cm3"},
        {"id": "T", "nominal": "1 kg"},
    ]
    scheme = {
        "lab": {"comparators": {"c": {"sensitivity": 1}}, "weights": weights},
        "method": "aerostatic",
        "comparator": "c",
        "references": ["R"],
        "cycle": "ABBA",
        "comparisons": groups,
    }
    result = solve(scheme, folder / "scheme.yaml")
    (one,) = result["weights"]
    truths = {"mass": mass, "conventional": conventional_of(mass, 1e6, volume)}
    found = [
        (key, one[f"{key}_correction_mg"] - truth, one[f"{key}_u_mg"], one[f"{key}_expanded_u_mg"])
        for key, truth in truths.items()
    ]
    return result, [
        *found,
        ("volume, k = 2", one["volume_cm3"] - volume, one["volume_u_cm3"], 2 * one["volume_u_cm3"]),
    ]


CASES = [
    ("microbalance, as the guide", microbalance, {}),
    ("microbalance, type_a: fit", microbalance, {"type_a": "fit"}),
    ("aerostatic, sound", aerostatic, 0),
    ("aerostatic, 1 u between groups", aerostatic, 1),
    ("aerostatic, 5 u between groups", aerostatic, 5),
]


def measure(index):
    name, make, option = CASES[index]
    draws = random.Random(index)
    failed, values = 0, {}
    with scratch() as folder:
        for _ in range(RUNS):
            result, found = make(draws, pathlib.Path(folder), option)
            failed += result["verdict"] != "pass"
            for kind, *figures in found if result["verdict"] == "pass" else []:
                values.setdefault(kind, []).append(figures)
    rows = []
    for kind, figures in values.items():
        covered = sum(abs(error) <= expanded for error, _, expanded in figures) / len(figures)
        ratio = math.sqrt(
            sum(u**2 for _, u, _ in figures) / sum(error**2 for error, _, _ in figures)
        )
        rows.append(
            (f"{name} | {kind} | {failed / RUNS:.1%} | {covered:.1%} | {ratio:.2f}", covered)
        )
    return rows


if __name__ == "__main__":
    print("case | of | FAIL | covered, of those that pass | stated u / true error")
    with multiprocessing.Pool() as pool:
        rows = sum(pool.map(measure, range(len(CASES))), [])
    print(*(text for text, _ in rows), sep="\n")
    raise SystemExit(0 if all(covered >= 0.9 for _, covered in rows) else 1)
