"""Made-up calibrations with known truth, as typed-in schemes. It shares no code with the program.

Masses are in mg, volumes in cm³ and air densities in kg/m³.
"""

import dataclasses
import itertools
import json
import math
import subprocess

from harness import BORDA

NOISE = 0.002  # Of one reading.
STEEL = 1 - 1.2 / 8000

# Columns 10, 5, 2, 2, 1, 1. The first is NMi's decade, the second NIST's C.10 under a 10.
NMI = [
    "+---0-",
    "+----0",
    "0+---0",
    "0+--0-",
    "00+-+-",
    "00+--+",
    "00+-00",
    "00+0--",
    "000+--",
    "0000+-",
]
C10 = [
    "+----00",
    "0+----+",
    "0+---+-",
    "0+--+--",
    "0+-0---",
    "0+0----",
    "00+-+-0",
    "00+--0+",
    "00+-0+-",
]


@dataclasses.dataclass
class Design:
    nominals: dict  # By id. The first is the reference.
    parts: list  # Each a list of comparisons, and each of those a tuple of loads.


def kilograms(count, pairs=None):
    ids = [f"W{i}" for i in range(count)]
    pairs = pairs or itertools.combinations(range(count), 2)
    return Design(dict.fromkeys(ids, 1e6), [[tuple([ids[i]] for i in pair) for pair in pairs]])


def decades(count, rows=NMI):
    """Down from 1 kg. The last weight of each decade heads the next."""
    design = Design({"R": 1e6}, [])
    ids = ["R"]
    for decade in range(count):
        shares = (5, 2, 2, 1, 1, 1)[: len(rows[0]) - 1]
        ids = ids[-1:] + [f"D{decade}-{i}" for i in range(len(shares))]
        design.nominals.update({w: s * 10 ** (5 - decade) for w, s in zip(ids[1:], shares)})
        design.parts.append(
            [tuple([w for w, s in zip(ids, row) if s == side] for side in "+-") for row in rows]
        )
    return design


@dataclasses.dataclass
class Case:
    design: Design
    cycles: int = 10
    cycle: str = "ABBA"
    placement: float = 0  # The sd of an error for each comparison, over its repeatability.
    blunder: float = 0  # In one checked comparison, over its repeatability.
    warmth: float = 0  # Of the second weight at first. It falls to 1/e in 40 readings.
    unseen: float = 0  # The sd of an error that each weight has throughout, as from its position.
    known_u: float = 0  # Of the certificates.
    volume_u: float = 0  # Relative, of every weight but the references.
    references: int = 1
    checks: tuple = ()
    digit: float = 0  # The comparator's resolution.
    process: dict = None
    estimator: str = "gauss-markov"
    finer: float = 1  # How much quieter each decade is than the one before.
    in_parts: bool = True
    conventional: bool = False  # The scheme has no volumes and no air.


def conventional_of(correction, nominal, volume):
    return (nominal + correction - 1.2 * volume) / STEEL - nominal


def order_of(case, loads):
    if case.cycle == "ABBA":
        return [0, 1, 1, 0] * case.cycles
    if case.cycle == "ABA":
        return [0, 1, 0] * case.cycles
    return list(range(loads)) * case.cycles + [0]


def known(nominal, correction, u, random):
    value = f"{nominal + correction + random.gauss(0, u):.9f} mg"
    return {"value": value, "u": f"{u} mg"} if u else value


def make(case, random):
    """A scheme, and the true corrections of the weights that it is to find, by kind and id."""
    nominals = case.design.nominals
    ids = list(nominals)
    volume = {w: n / random.uniform(7900, 8050) for w, n in nominals.items()}
    mass = {w: random.gauss(0, 0.02) for w in ids}
    conventional = {w: conventional_of(mass[w], nominals[w], volume[w]) for w in ids}
    references = ids[: case.references]
    apparent = {w: mass[w] + random.gauss(0, case.unseen) for w in ids}
    kind, stated = ("conventional_mass", conventional) if case.conventional else ("mass", mass)
    weights = []
    for w in ids:
        weights.append({"id": w, "nominal": f"{nominals[w]} mg"})
        if not case.conventional:
            weights[-1]["volume"] = f"{volume[w]:.12f} cm3"
        if not case.conventional and case.volume_u and w not in references:
            u = case.volume_u * volume[w]
            weights[-1]["volume"] = {
                "value": f"{random.gauss(volume[w], u):.12f} cm3",
                "u": f"{u:.12f} cm3",
            }
        if w in references or w in case.checks:
            weights[-1][kind] = known(nominals[w], stated[w], case.known_u, random)

    rows = [(p, loads) for p, part in enumerate(case.design.parts) for loads in part]
    # Only the first row of C.10 under a 10 is unchecked.
    checked = [i for i, (p, _) in enumerate(rows) if len(case.design.parts[p]) != 9 or i % 9]
    wrong = random.choice(checked)
    parts = [[] for _ in case.design.parts]
    count = itertools.count()
    for index, (part, loads) in enumerate(rows):
        noise = NOISE / case.finer**part
        u = noise / math.sqrt(case.cycles)
        air = 1.2 if case.conventional else round(random.uniform(1.17, 1.19), 6)
        shown = [
            sum(apparent[w] - air * volume[w] + air * nominals[w] / 8000 for w in load)
            / (1 - air / 8000)
            + random.gauss(0, case.placement * u / math.sqrt(2))
            for load in loads
        ]
        shown[1] += case.blunder * u if index == wrong else 0
        zero, drift = random.uniform(-1, 1), random.gauss(0, 0.001)
        readings = []
        for step, side in enumerate(order_of(case, len(loads))):
            warm = case.warmth * math.exp(-next(count) / 40) if case.warmth else 0
            value = zero + drift * step + shown[side] + random.gauss(0, noise)
            value += warm if ids[1] in loads[side] else 0
            readings.append(
                round(round(value / case.digit) * case.digit if case.digit else value, 9)
            )
        parts[part].append({"loads": loads, "unit": "mg", "readings": readings})
        if not case.conventional:
            parts[part][-1]["air"] = {"density": f"{air} kg/m3"}

    comparator = {"resolution": f"{case.digit} mg"} if case.digit else {}
    scheme = {
        "lab": {
            "comparators": {"c": {**comparator, "process": case.process or {}}},
            "weights": weights,
        },
        "method": "design",
        "comparator": "c",
        "corrections": "conventional" if case.conventional else "all",
        "references": references,
        "checks": list(case.checks),
        "cycle": case.cycle,
        "estimator": case.estimator,
    }
    if case.in_parts:
        scheme["parts"] = [{"comparisons": part} for part in parts]
    else:
        scheme["comparisons"] = sum(parts, [])
    sought = [w for w in ids if w not in references]
    truth = {("conventional", w): conventional[w] for w in sought}
    if not case.conventional:
        truth.update({("mass", w): mass[w] for w in sought})
    return scheme, truth


def solve(scheme, path):
    path.write_text(json.dumps(scheme))  # JSON is YAML.
    done = subprocess.run([BORDA, "solve", path, "--json"], capture_output=True, text=True)
    if done.returncode not in (0, 3):
        raise AssertionError(done.stderr)
    return json.loads(done.stdout)


@dataclasses.dataclass
class Tally:
    """Of the values of one kind."""

    runs: int = 0
    failed: int = 0
    warned: int = 0
    sound: int = 0  # Runs that failed, or had every value within its U.
    values: int = 0
    missed: int = 0  # Values outside their U in a run that passed.
    expanded: list = dataclasses.field(default_factory=list)

    def add(self, result, truth, kind):
        found = {weight["id"]: weight for weight in result["weights"]}
        pairs = [(found[w], value) for (k, w), value in truth.items() if k == kind]
        passed = result["verdict"] == "pass"
        missed = passed * sum(
            abs(w[f"{kind}_correction_mg"] - value) > w[f"{kind}_expanded_u_mg"]
            for w, value in pairs
        )
        self.runs += 1
        self.failed += not passed
        self.warned += any(one["severity"] == "warning" for one in result["findings"])
        self.sound += missed == 0
        self.values += len(pairs)
        self.missed += missed
        self.expanded += [w[f"{kind}_expanded_u_mg"] for w, _ in pairs]


def tally(case, runs, random, path):
    """By kind of mass."""
    tallies = {}
    for _ in range(runs):
        scheme, truth = make(case, random)
        result = solve(scheme, path)
        for kind in sorted({kind for kind, _ in truth}):
            tallies.setdefault(kind, Tally()).add(result, truth, kind)
    return tallies
