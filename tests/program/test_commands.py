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

    def test_the_scale_example_gives_the_masses_that_it_was_made_from(self):
        result = self.json("solve", CONFIG / "scale.yaml")
        for index, weight in enumerate(result["weights"]):
            self.assertAlmostEqual(weight["mass_correction_mg"], 0.1 * (index + 1), delta=0.001)
        self.assertIn(
            "Uncertainty budgets", self.borda("solve", CONFIG / "scale.yaml", "--full").stdout
        )

    def test_stored_runs_join_in_one_solution(self):
        night = (CONFIG / "night.yaml").read_text()
        changes = {"lab.yaml": str(CONFIG / "lab.yaml"), "cycles: 24": "cycles: 4"}
        alone = []
        for _ in range(2):  # The same night twice, so that both weigh the same.
            truth = "simulation: {masses: {T1: 1 kg + 0.9 mg, T2: 1 kg}}\n"
            alone.append(
                self.json("run", self.write("a.yaml", night + truth, changes), "--simulate")
            )
        both = f"lab: {CONFIG}/lab.yaml\nmethod: design\nreferences: [K1]\nparts: [{{run: 1}}, {{run: 2}}]\n"
        joined = self.json("solve", self.write("both.yaml", both))
        self.assertIs(joined["simulated"], True)
        self.assertEqual(joined["fit"]["dof"], 12 - 3)
        self.assertEqual(joined["parts"][1]["journal_hash"], alone[1]["journal_hash"])
        self.assertAlmostEqual(joined["weights"][2]["mass_correction_mg"], 0.9, delta=0.001)

        def line(result, source):
            return {line["source"]: line["u_mg"] for line in result["weights"][2]["budget"]}[source]

        self.assertAlmostEqual(
            line(joined, "resolution") / line(alone[0], "resolution"), 0.5**0.5, delta=0.02
        )
        self.assertAlmostEqual(
            line(joined, "air density") / line(alone[0], "air density"), 1, delta=0.02
        )
        missing = self.write("missing.yaml", both, {"run: 2": "run: 3"})
        self.assertIn("run 3 is not", self.borda("solve", missing, status=2).stderr)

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
