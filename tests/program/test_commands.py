"""Exit statuses, streams, and the commands that need no instrument."""

import sqlite3
import unittest

from harness import PROJECT, Case

CONFIG = PROJECT / "config"


class Commands(Case):
    def test_every_example_passes_check_without_a_remark(self):
        files = sorted(CONFIG.glob("*.yaml"))
        self.assertGreater(len(files), 5)
        for file in files:
            self.assertEqual(self.json("check", file), {"ok": True, "problems": []}, file)

    def test_check_reports_every_mistake_with_its_line(self):
        lab = self.write(
            "lab.yaml", "weights:\n  - {id: A, nominal: 1}\n  - {id: B, nominl: 1 g}\n"
        )
        problems = self.json("check", lab, status=2)["problems"]
        self.assertEqual([problem["line"] for problem in problems], [2, 3, 3])
        self.assertIn("Did you mean 'nominal'?", self.borda("check", lab, status=2).stderr)

    def test_bad_usage_exits_2_and_prints_no_result(self):
        scheme = CONFIG / "decade-typed.yaml"
        for arguments in (
            [], ["slove"], ["solve"], ["solve", "missing.yaml"], ["solve", scheme, "--run", 1],
            ["solve", "--run", "x"], ["solve", "--run", 1], ["solve", CONFIG / "night.yaml"],
            ["run", scheme], ["plan", CONFIG / "lab.yaml"], ["resume"], ["wait"], ["check", CONFIG],
        ):  # fmt: skip
            done = self.borda(*arguments, status=2)
            self.assertEqual(done.stdout, "")
            self.assertNotEqual(done.stderr, "")
        self.assertFalse(self.db.exists())

    def test_a_result_that_cannot_be_written_is_a_failure(self):
        with open("/dev/full", "w") as full:
            self.borda("solve", CONFIG / "decade-typed.yaml", status=1, stdout=full)

    def test_the_locale_changes_nothing(self):
        plain = self.borda("solve", CONFIG / "decade-typed.yaml").stdout
        self.env["LC_ALL"] = "de_DE.UTF-8"
        self.assertEqual(self.borda("solve", CONFIG / "decade-typed.yaml").stdout, plain)
        self.assertRegex(plain, r"100 Nim\* +check +100 g +\+0\.156")

    def test_plan_shows_the_loadings_and_the_duration(self):
        plan = self.json("plan", CONFIG / "decade.yaml")
        self.assertEqual(len(plan["loadings"]), 5)
        text = self.borda("plan", CONFIG / "decade.yaml").stdout
        self.assertIn("20** + 20*** + 10 (20*** on 20**, 10 on 20***)", text)
        self.assertRegex(text, r"Duration: \d+ h")

    def test_the_decade_runs_simulated_and_stays_marked(self):
        result = self.json("run", CONFIG / "decade.yaml", "--simulate")
        for weight in result["weights"]:
            # Its comparator has 0.1 µg of noise, and each mass rests on dozens of readings.
            self.assertAlmostEqual(
                weight["mass_correction_mg"], weight["planted_correction_mg"], delta=2e-4
            )
        self.assertIn("SIMULATED", self.borda("solve", "--run", 1).stdout)
        self.assertIn("simulated", self.borda("runs").stdout)
        self.assertEqual(self.sql("SELECT DISTINCT simulated FROM readings"), [(1,)])

    def test_the_default_database_is_the_users_own(self):
        self.places = []
        self.borda("run", CONFIG / "by-hand.yaml", "--simulate")
        self.assertTrue((self.folder / ".local/share/borda/borda.log").exists())
        self.assertEqual(self.json("solve", "--run", 1)["run"], 1)

    def test_verify_and_solve_refuse_an_altered_journal(self):
        self.borda("run", CONFIG / "by-hand.yaml", "--simulate")
        self.assertIn("OK", self.borda("verify").stdout)
        ((seq,),) = self.sql("SELECT min(seq) FROM readings WHERE purpose = 'cycle'")
        connection = sqlite3.connect(self.db)
        connection.executescript(
            f"DROP TRIGGER journal_stays; UPDATE journal SET value_mg = value_mg + 0.1 WHERE seq = {seq}"
        )
        connection.close()
        self.assertIn(f"row {seq} has been altered", self.borda("verify", status=1).stderr)
        self.assertEqual(self.borda("solve", "--run", 1, status=1).stdout, "")


if __name__ == "__main__":
    unittest.main()
