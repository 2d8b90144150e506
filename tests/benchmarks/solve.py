"""'borda solve' against a numpy script, each as a whole process on the same file."""

import json
import pathlib
import random
import sys

from timing import BORDA, HERE, PROJECT, medians, output_of, scratch, seconds_of

C1 = PROJECT / "tests/published/realmass-c1-lagrange.yaml"
NUMPY = (sys.executable, HERE / "rivals/numpy_solver.py")


def large_scheme(weights, comparisons):
    """C1's laboratory with many 100 g weights: a chain of comparisons, and more at random."""
    draw = random.Random(1)
    text = C1.read_text(encoding="utf-8").split("  weights:")[0] + "  weights:\n"
    for i in range(weights):
        mass = ", mass: {value: 100 g, u: 0.003 mg}" if i == 0 else ""
        text += (
            f"    - {{id: W{i}, nominal: 100 g, centre_height: 0.4 cm, height: 0.8 cm{mass},\n"
            f"       volume: {{value: {draw.gauss(12.5, 0.01):.4f} cm3, u: 0.0002 cm3}},\n"
            "       expansion: {value: 45e-6 /K, u: 2e-6 /K}}\n"
        )
    text += "method: design\ncomparator: mm\nestimator: lagrange\nreferences: [W0]\ncomparisons:\n"
    truth = [draw.gauss(0, 0.05) for _ in range(weights)]
    for i in range(1, comparisons + 1):
        a, b = (i - 1, i) if i < weights else draw.sample(range(weights), 2)
        difference = truth[a] - truth[b] + draw.gauss(0, 0.0001)
        text += (
            f"  - {{a: [W{a}], b: [W{b}], difference: {difference:.5f} mg, u: 0.0002 mg,\n"
            f"     air: {{temperature: 20.1 °C, density: {draw.gauss(1.17, 0.001):.5f} kg/m3}}}}\n"
        )
    return text


def require_agreement(file):
    """To the last digit that C1 is published with."""
    ours = json.loads(output_of(BORDA, "solve", file, "--json"))["weights"]
    theirs = json.loads(output_of(*NUMPY, file, "--json"))["weights"]
    for one, (name, mass, u) in zip(ours, theirs, strict=True):
        if max(abs(one["mass_correction_mg"] - mass), abs(one["mass_u_mg"] - u)) > 1e-4:
            raise SystemExit(f"numpy gives {mass} mg with u = {u} mg for {name}, and Borda {one}")


def speed_up(title, rounds, *arguments):
    ours, theirs = medians(
        rounds,
        lambda: seconds_of(BORDA, "solve", *arguments),
        lambda: seconds_of(*NUMPY, *arguments),
    )
    print(f"{title:44} {1e3 * ours:8.1f} {1e3 * theirs:8.1f} {theirs / ours:6.1f}")


with scratch() as folder:
    large = pathlib.Path(folder) / "large.yaml"
    large.write_text(large_scheme(650, 760), encoding="utf-8")
    for file in (C1, large):
        require_agreement(file)
    print(f"{'':44} Borda/ms numpy/ms  ratio")
    speed_up("C1", 31, C1)
    speed_up("650 weights, 760 comparisons", 7, large)
    speed_up("the same as JSON, with the full covariance", 7, large, "--json")
