"""A quick sample of what `scripts/benchmark verdicts` measures."""

import random
import unittest

from harness import Case as ProgramCase
from laboratory import Case, decades, kilograms, tally

RUNS = 40


class Verdicts(ProgramCase):
    """Each limit is the aim's share of the runs, and two standard deviations of that count."""

    def tallies(self, case):
        return tally(case, RUNS, random.Random(1), self.folder / "scheme.yaml").values()

    def test_a_sound_scale_passes(self):
        for found in self.tallies(Case(decades(3), 3)):
            self.assertLessEqual(found.failed, 4)
            self.assertLess(found.missed / found.values, 0.08)

    def test_errors_between_comparisons_widen_the_interval(self):
        for found in self.tallies(Case(kilograms(4), placement=5, conventional=True)):
            self.assertLessEqual(found.failed, 8)
            self.assertLess(found.missed / found.values, 0.19)

    def test_a_cooling_weight_is_caught_or_covered(self):
        for found in self.tallies(Case(kilograms(2), warmth=0.01)):
            self.assertGreaterEqual(found.sound, 33)


if __name__ == "__main__":
    unittest.main()
