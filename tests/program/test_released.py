"""A database that Borda 0.1.0 wrote, under today's program. tests/released has it."""

import json
import math
import shutil
import unittest

import yaml

from harness import PROJECT
from released import (
    AEROSTATIC,
    DESIGN,
    FAILING,
    FINISHED,
    KILLED,
    NEVER_BEGUN,
    PRINTED,
    RELEASE,
    TO_A_TARGET,
    TYPED,
    ReleasedLab,
)


def status_of(run):
    return 3 if run == FAILING else 0


class Released(ReleasedLab):
    def setUp(self):
        super().setUp()
        shutil.copyfile(RELEASE / "borda.db", self.db)

    def stored(self, run, form):
        where = f"run = {run} AND kind = 'result' AND label = '{form}'"
        return self.sql(f"SELECT text FROM journal WHERE {where}")[0][0]

    def assert_keeps(self, old, new, where=""):
        """All that was there is there still, but for the wording and the last bits of a number."""
        if isinstance(old, dict):
            for key in old.keys() - {"version", "notes", "reasons"}:
                self.assertIn(key, new, where)
                self.assert_keeps(old[key], new[key], f"{where}/{key}")
        elif isinstance(old, list):
            self.assertEqual(len(old), len(new), where)
            for index, pair in enumerate(zip(old, new)):
                self.assert_keeps(*pair, f"{where}/{index}")
        elif isinstance(old, float):
            self.assertAlmostEqual(old, new, delta=1e-9 * (1 + abs(old)), msg=where)
        elif "/lab_lines/" in where:  # They may have gained keys.
            self.assert_keeps(
                yaml.safe_load(old), yaml.safe_load(new), where.replace("lab_lines", "lab")
            )
        else:
            self.assertEqual(old, new, where)

    def assert_only_widened(self, old, new):
        """By the scatter between comparisons, which 0.1.0 left out."""
        lines = {line["source"]: line["u_mg"] for line in new["budget"]}
        added = lines.get("between comparisons", 0)
        self.assertAlmostEqual(new["mass_u_mg"], math.hypot(old["mass_u_mg"], added), delta=1e-7)
        self.assertAlmostEqual(new["mass_correction_mg"], old["mass_correction_mg"], delta=1e-5)

    def test_it_opens_whole(self):
        for command in ("runs", "verify", "history"):
            self.assert_keeps(PRINTED[command], self.json(command), command)
        self.assertEqual(self.views(), PRINTED["views"])

    def test_each_finished_run_solves_to_what_was_printed(self):
        methods = set()
        for run in FINISHED:
            result = self.json("solve", "--run", run, status=status_of(run))
            printed = json.loads(self.stored(run, "json"))
            codes = [found["code"] for found in result["findings"]]
            methods.add(result["method"])
            if run in (AEROSTATIC, TO_A_TARGET):
                self.assertEqual(printed["verdict"], result["verdict"])
                for old, new in zip(printed["weights"], result["weights"], strict=True):
                    self.assert_only_widened(old, new)
                # The other's change is below a thousandth of u.
                self.assertEqual("result-changed" in codes, run == AEROSTATIC)
                continue
            self.assert_keeps(printed, result, f"run {run}")
            self.assertNotIn("result-changed", codes)
        self.assertEqual(methods, {"design", "microbalance", "aerostatic", "assessment"})
        self.assert_truth(self.json("solve", "--run", DESIGN))

    def test_each_finished_run_is_given_as_it_was_printed(self):
        for run in FINISHED:
            for form, flags in (("text", []), ("json", ["--json"])):
                done = self.borda(
                    "solve", "--run", run, "--as-printed", *flags, status=status_of(run)
                )
                self.assertEqual(done.stdout, self.stored(run, form))
        self.assertIn(
            "has not finished",
            self.borda("solve", "--run", KILLED, "--as-printed", status=1).stderr,
        )
        self.borda("solve", "--run", DESIGN, "--as-printed", "--full", status=2)
        self.borda("solve", PROJECT / "config/decade-typed.yaml", "--as-printed", status=2)

    def test_each_finished_run_is_reported_in_every_format(self):
        marks = {"html": b"<h1>", "xlsx": b"PK", "csv": b"table,", "json": b"{", "xml": b"<dcc:"}
        for run in FINISHED:
            for ending, mark in marks.items():
                report = self.folder / f"run-{run}.{ending}"
                self.borda("report", "--run", run, "-o", report, status=status_of(run))
                self.assertIn(mark, report.read_bytes())

    def assert_completes_the_killed_run(self, result):
        self.assert_truth(result)
        self.assertEqual([(v["comparison"], v["cycle"]) for v in result["voided_cycles"]], [(4, 1)])
        counted = f"run = {KILLED} AND purpose = 'cycle' AND NOT voided"
        self.assertEqual(self.sql(f"SELECT count(*) FROM readings WHERE {counted}"), [(6 * 2 * 4,)])
        self.borda("verify")

    def test_the_killed_run_resumes(self):
        process = self.start("resume", "--json")
        # Its loading is to be confirmed, unless the database is less than a day old.
        while "Press Enter" in process.expect("Press Enter", "finished, verdict"):
            process.press_enter()
        self.assert_completes_the_killed_run(json.loads(process.finish()[1]))

    def test_a_daemon_takes_up_the_killed_run(self):
        daemon = self.start("daemon")
        while "operator" in daemon.expect("waiting for the operator", "finished, verdict"):
            self.borda("confirm", KILLED)
        self.assert_completes_the_killed_run(self.json("wait", KILLED))

    def test_the_run_that_was_never_begun_is_measured(self):
        weights = self.json("resume", NEVER_BEGUN)["weights"]
        (found,) = (weight for weight in weights if weight["id"] == "F")
        self.assertAlmostEqual(
            found["mass_correction_mg"], found["planted_correction_mg"], delta=0.2  # Two steps.
        )

    def test_typed_data_that_it_accepted_are_not_accepted_again(self):
        for path, content in self.sql(f"SELECT path, content FROM inputs WHERE run = {TYPED}"):
            (self.folder / path).write_bytes(content)
        refused = self.borda("history", "--accept", "typed.yaml", status=2)
        self.assertIn(f"in the history already, as run {TYPED}", refused.stderr)

    def test_its_history_can_be_changed(self):
        self.borda("history", "--withdraw", DESIGN)
        self.borda("history", "--accept", FAILING, "--force")
        (check,) = self.json("history", "K2")["weights"]
        self.assertEqual([value["run"] for value in check["values"]], [FAILING])
        self.borda("verify")


if __name__ == "__main__":
    unittest.main()
