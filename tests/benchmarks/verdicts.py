"""How often the verdict and the intervals are right, on calibrations that are made up elsewhere."""

import dataclasses
import multiprocessing
import pathlib
import random
import statistics

from timing import scratch

from laboratory import C10, NOISE, Case, decades, kilograms, tally

FOUR, DECADE, SCALE = kilograms(4), decades(1), decades(6)
CHECKS = tuple(f"D{decade}-3" for decade in range(6))
ACCEPTED = {"within_sd": f"{NOISE / 10**0.5} mg"}
# Of four weights in all pairs, by the cycles' scatter alone: Student's factor for 54 degrees of
# freedom, and the median of a standard deviation that has them.
TEXTBOOK_U = 2.047 * 0.9938 * NOISE / 10**0.5 / 2**0.5


def sound(found):
    return found.failed <= 0.05 * found.runs and found.missed <= 0.055 * found.values


def no_wider(found):
    return sound(found) and statistics.median(found.expanded) <= 1.25 * TEXTBOOK_U


def ordinary(found):
    return found.failed <= 0.12 * found.runs and found.missed <= 0.10 * found.values


def caught_or_covered(found):
    return found.sound >= 0.9 * found.runs


ROWS = [
    ("Sound: two weights", Case(kilograms(2)), sound),
    ("Sound: three weights", Case(kilograms(3)), sound),
    ("Sound: four weights", Case(FOUR), no_wider),
    ("Sound: four weights, RTR", Case(FOUR, cycle="RTR"), sound),
    (
        "Sound: four weights, 1 µg digit, two references and a check",
        Case(FOUR, digit=0.001, known_u=0.002, references=2, checks=("W2",), estimator="lagrange"),
        sound,
    ),
    ("Sound: four weights, volumes known to 0.1 %", Case(FOUR, volume_u=1e-3), sound),
    ("Sound: a decade", Case(DECADE), sound),
    ("Sound: a decade, 3 cycles", Case(DECADE, 3), sound),
    ("Sound: 1 kg to 1 mg, six checks", Case(SCALE, known_u=0.002, checks=CHECKS), sound),
    *(
        (f"Between comparisons {size} u: four weights", Case(FOUR, placement=size), ordinary)
        for size in (1, 2, 3, 5)
    ),
    ("Between comparisons 5 u: four weights, 100 cycles", Case(FOUR, 100, placement=5), ordinary),
    (
        "Between comparisons 3 u: four weights, volumes known to 0.1 %",
        Case(FOUR, placement=3, volume_u=1e-3),
        ordinary,
    ),
    ("Between comparisons 2 u: a decade", Case(DECADE, placement=2), ordinary),
    ("Between comparisons 5 u: a decade, 3 cycles", Case(DECADE, 3, placement=5), ordinary),
    ("Between comparisons 5 u: 1 kg to 1 mg", Case(SCALE, placement=5), ordinary),
    (
        "Between comparisons 3 u: two circular series",
        Case(kilograms(4, [(0, 1, 2, 3), (1, 3, 0, 2)]), cycle="circular", placement=3),
        ordinary,
    ),
    ("Blunder of 12 u: four weights", Case(FOUR, blunder=12), caught_or_covered),
    ("Blunder of 12 u: a decade", Case(DECADE, blunder=12), caught_or_covered),
    ("Blunder of 12 u: design C.10", Case(decades(1, C10), blunder=12), caught_or_covered),
    ("Blunder of 30 u: four weights", Case(FOUR, blunder=30), caught_or_covered),
    ("Cooling: two weights", Case(kilograms(2), warmth=0.01), caught_or_covered),
    ("Cooling: two weights, 20 cycles", Case(kilograms(2), 20, warmth=0.01), caught_or_covered),
    ("Cooling: four weights", Case(FOUR, warmth=0.01), caught_or_covered),
    (
        "within_sd of 10 cycles at 3, with within_cycles",
        Case(FOUR, 3, process={**ACCEPTED, "within_cycles": 10}),
        None,
    ),
    ("within_sd of 10 cycles at 3, without", Case(FOUR, 3, process=ACCEPTED), None),
    ("Unseen: the same with two weights", Case(kilograms(2), 3, process=ACCEPTED), None),
    ("Unseen: 3 u between comparisons, two weights", Case(kilograms(2), placement=3), None),
    ("Unseen: 2 µg on each weight throughout, four weights", Case(FOUR, unseen=0.002), None),
    ("Unseen: cooling, two weights, 5 cycles", Case(kilograms(2), 5, warmth=0.01), None),
]


def measure(index):
    """With volumes and air, and half as many runs with `corrections: conventional`."""
    _, case, _ = ROWS[index]
    runs = 300 if case.design is SCALE else 1000
    draws = random.Random(index)
    with scratch() as folder:
        path = pathlib.Path(folder, "scheme.yaml")
        found = tally(case, runs, draws, path)
        other = tally(dataclasses.replace(case, conventional=True), runs // 2, draws, path)
    return [found["mass"], found["conventional"], other["conventional"]]


if __name__ == "__main__":
    print(
        "case | FAIL | outside U yet PASS: mass, conventional, conventional alone | caught or covered | warned | median U"
    )
    all_met = True
    with multiprocessing.Pool() as pool:
        for (name, _, aim), tallies in zip(ROWS, pool.imap(measure, range(len(ROWS)))):
            met = aim is None or all(map(aim, tallies))
            all_met &= met
            first = tallies[0]
            missed = ", ".join(f"{one.missed / one.values:.1%}" for one in tallies)
            print(
                f"{name} | {first.failed / first.runs:.1%} | {missed} | {first.sound / first.runs:.1%} | "
                f"{first.warned / first.runs:.0%} | {1e3 * statistics.median(first.expanded):.2f} µg{'' if met else ' MISSED'}",
                flush=True,
            )
    raise SystemExit(0 if all_met else 1)
