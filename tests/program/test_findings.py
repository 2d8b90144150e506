"""Findings: their codes, severities and subjects, alone and in joined runs."""

import re
import unittest

import openpyxl

from harness import PROJECT, Case, LabCase

EXPIRED = {"stale_after: 60 s": "stale_after: 60 s\n      calibrated_until: 2020-01-31"}
EXPIRY = "The certificate of ptu300 ran out on 2020-01-31."

# The masses are 0.1, 0.2, 0.3 and 0.4 mg. Comparison 4 should give -0.1 mg.
TWO_PARTS = """\
lab:
  weights:
    - {id: R, nominal: 1 kg, mass: {value: 1 kg + 0.1 mg, u: 0.01 mg}}
    - {id: X, nominal: 1 kg}
    - {id: Y, nominal: 1 kg}
    - {id: Z, nominal: 1 kg}
    - {id: C, nominal: 1 kg, mass: {value: 1 kg + 0.9 mg, u: 0.01 mg}}
method: design
corrections: none
references: [R]
checks: [C]
parts:
  - comparisons:
      - {a: [R], b: [X], difference: -0.1 mg, u: 0.01 mg}
      - {a: [R], b: [Y], difference: -0.2 mg, u: 0.01 mg}
      - {a: [R], b: [Z], difference: -0.3 mg, u: 0.01 mg}
  - comparisons:
      - {a: [X], b: [Y], difference: 0.2 mg, u: 0.01 mg}
      - {a: [X], b: [Z], difference: -0.2 mg, u: 0.01 mg}
      - {a: [Y], b: [Z], difference: -0.1 mg, u: 0.01 mg}
      - {a: [R], b: [C], difference: -0.5 mg, u: 0.01 mg}
"""


def with_code(result, code):
    return [finding for finding in result["findings"] if finding["code"] == code]


def subject_of(finding):
    return {key: finding[key] for key in finding.keys() - {"code", "severity", "text"}}


class Typed(Case):
    def test_each_failure_names_its_subject(self):
        result = self.json("solve", self.write("a.yaml", TWO_PARTS), status=3)
        (blunder,) = with_code(result, "likely-blunder")
        self.assertEqual(subject_of(blunder), {"part": 2, "comparison": 4, "comparisons": [4]})
        (check,) = with_code(result, "known-value-disagrees")
        self.assertEqual(subject_of(check), {"part": 2, "weight": "C", "weights": ["C"]})
        (unchecked,) = with_code(result, "comparison-unchecked")
        self.assertEqual((unchecked["severity"], unchecked["comparison"]), ("note", 7))

        def texts(is_failure):
            return [
                f["text"] for f in result["findings"] if (f["severity"] == "failure") == is_failure
            ]

        self.assertEqual((result["reasons"], result["notes"]), (texts(True), texts(False)))

    def test_the_manual_explains_each_code_under_its_severity(self):
        header = (PROJECT / "daemon/model/finding_kinds.h").read_text()
        pattern = r'=\s+(failure|warning|note)\("([a-z0-9-]+)"(,\s+Scope::)?'
        coded = [(level, code, bool(stays)) for level, code, stays in re.findall(pattern, header)]
        self.assertEqual(len(coded), header.count("inline constexpr auto"))
        self.assertEqual(len(coded), len({code for _, code, _ in coded}))
        listed = []
        for section in (PROJECT / "docs/findings.md").read_text().split("\n## ")[-3:]:
            level = section.split("s\n")[0].lower()
            rows = re.findall(r"^\| `(.*?)` (\* )?\|", section, re.MULTILINE)
            listed += [(level, code, bool(stays)) for code, stays in rows]
        self.assertCountEqual(listed, coded)


class Measured(LabCase):
    def test_a_warning_stands_beside_a_pass_in_every_format(self):
        done = self.borda("run", self.scheme(EXPIRED))
        self.assertIn(f"Verdict: PASS\n  Warning: {EXPIRY}\n", done.stdout)
        self.assertEqual(done.stdout.count(EXPIRY), 1)
        result = self.json("solve", "--run", 1)
        (expired,) = with_code(result, "station-expired")
        self.assertEqual(expired["severity"], "warning")
        self.assertEqual(subject_of(expired), {"run": 1, "instrument": "ptu300"})
        self.assertIn(EXPIRY, result["notes"])

        reports = self.folder / "borda-reports"
        self.assertIn(EXPIRY, (reports / "run-1.html").read_text().split("<dl>")[0])
        self.assertIn(f"Warning: {EXPIRY}", (reports / "run-1.xml").read_text())
        summary = openpyxl.load_workbook(reports / "run-1.xlsx")["Summary"]
        self.assertEqual(list(summary.values)[1:3], [("Verdict", "pass"), ("Warning", EXPIRY)])

    def test_what_the_engine_finds_comes_back_from_the_journal_with_its_code(self):
        self.comparator.decimals = 5
        result = self.json("run", self.scheme({"checks: [K2]\n": "type_a: fit\n"}))
        (coarse,) = with_code(result, "coarse-steps")
        self.assertEqual((coarse["severity"], coarse["instrument"]), ("warning", "ax1006"))
        self.assertEqual(len(with_code(result, "setting-unknown")), 2)

    def join(self, *runs, status=0):
        measured = self.scheme().read_text()
        parts = ", ".join(f"{{run: {run}}}" for run in runs)
        joining = measured[: measured.index("name: Four")]
        joining += f"method: design\nreferences: [K1]\nparts: [{parts}]\n"
        return self.json("solve", self.write("joined.yaml", joining), status=status)

    def test_a_part_brings_what_was_found_of_its_measuring(self):
        self.borda("run", self.scheme({"  - {a: [T1], b: [T2]}\n": ""}))
        self.assertTrue(with_code(self.json("solve", "--run", 1), "no-spare-comparison"))
        self.borda("run", self.scheme(EXPIRED))
        joined = self.join(1, 2)
        (expired,) = with_code(joined, "station-expired")
        self.assertEqual(expired["text"], f"Run 2: {EXPIRY}")
        self.assertEqual(subject_of(expired), {"run": 2, "part": 2, "instrument": "ptu300"})
        self.assertEqual([f["run"] for f in with_code(joined, "setting-unknown")], [1, 1, 2, 2])
        (shared,) = with_code(joined, "co2-assumed")
        self.assertEqual(subject_of(shared), {})
        self.assertEqual(with_code(joined, "no-spare-comparison"), [])

    def test_a_part_that_fails_alone_is_not_joined_in_silence(self):
        self.borda("run", self.scheme({"1 kg - 0.145 mg": "1 kg - 0.345 mg"}), status=3)
        (failed,) = with_code(self.join(1, status=3), "part-failed")
        self.assertEqual(
            (failed["severity"], failed["run"], failed["weight"]), ("failure", 1, "K2")
        )

    def test_joining_loses_nothing(self):
        terms = "checks: [K2]\nprocess_u: 0.1 mg\nconvection: 0.02 mg\nextra_uncertainties: [{name: magnetism, u: 0.3 mg}]\n"
        changes = {**EXPIRED, "checks: [K2]\n": terms, "id: T1,": "id: T1, class: E2,"}
        alone = self.json("run", self.scheme(changes))
        joined = self.join(1)  # Its lab has neither the class nor the date, and it names no check.
        for key in ("verdict", "started_utc", "ended_utc"):
            self.assertEqual(joined[key], alone[key])
        self.assertEqual(joined["instruments"], [{"run": 1, **one} for one in alone["instruments"]])
        self.assertEqual(joined["weights"], alone["weights"])
        self.assertIs(joined["weights"][2]["oiml"]["conforms"], False)

        # A term that the joining scheme states again counts once.
        again = self.write("again.yaml", (self.folder / "joined.yaml").read_text() + terms)
        self.assertEqual(self.json("solve", again)["weights"], alone["weights"])
        self.borda("report", again, "-o", self.folder / "joined.html")
        page = (self.folder / "joined.html").read_text()
        for words in ("Run 1: Temperature", "1123456789", "2020-01-31", alone["started_utc"][:10]):
            self.assertIn(words, page)


if __name__ == "__main__":
    unittest.main()
