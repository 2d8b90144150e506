"""Whole sets from one short file, in the simulated laboratory."""

import json
import math
import shutil

from harness import PROJECT, Case

TRIAL = PROJECT / "tests/trials/two-balances-one-job"
DECADES = [(100, "g"), (10, "g"), (1, "g"), (100, "mg"), (10, "mg"), (1, "mg")]


def decades(pattern, units):
    return [f"{digit * size} {unit}" for size, unit in units for digit in pattern]


class JobCase(Case):
    def setUp(self):
        super().setUp()
        shutil.copytree(PROJECT / "config/job", self.folder, dirs_exist_ok=True)

    def job(self, nominals, keys="by: comparison, standards: E1-A", more="", grade="E2"):
        rows = [f"W{i},{nominal},{grade},8000,2" for i, nominal in enumerate(nominals)]
        self.write("w.csv", "\n".join(["id,nominal,class,density_kg_m3,density_u_kg_m3", *rows]))
        return self.write("job.yaml", f"lab: lab.yaml\njob: {{weights: w.csv, {keys}}}\n{more}")

    def change(self, name, changes):
        return self.write(name, (self.folder / name).read_text(encoding="utf-8"), changes)

    def assert_planted(self, result, count):
        """Four standard uncertainties, since a set has many weights."""
        found = [weight for weight in result["weights"] if weight["role"] == "unknown"]
        self.assertEqual(len(found), count)
        for weight in found:
            error = weight["mass_correction_mg"] - weight["planted_correction_mg"]
            self.assertLess(abs(error), 4 * weight["conventional_u_mg"], weight["id"])
            self.assertTrue(weight.get("oiml", {"conforms": True})["conforms"], weight["id"])

    def refusal(self, *arguments):
        return self.borda(*arguments, status=2).stderr


class Sets(JobCase):
    def test_a_customers_set_is_three_runs_and_one_result(self):
        result = self.json("run", self.folder / "customer-set.yaml", "--simulate")
        self.assert_planted(result, 25)
        self.assertEqual(
            [(run["run"], run["comparator"]) for run in result["runs"]],
            [(2, "ax1006"), (3, "xpr106"), (4, "xpr6u")],
        )
        # By the lab file, 100 g scatters by 2 µg on ax1006 and by 3 µg on xpr106.
        on = {one["b"][0]: one["comparator"] for one in result["comparisons"]}
        self.assertEqual(
            [on[id] for id in ("100g", "50g", "10g", "5g")], ["ax1006", "xpr106", "xpr106", "xpr6u"]
        )
        # Two weights against one standard share its uncertainty of 0.01 mg.
        ids = [weight["id"] for weight in result["weights"]]
        covariance = result["covariance_mg2"][ids.index("200g")]
        self.assertAlmostEqual(covariance[ids.index("200g*")], 0.01**2, delta=1e-6)
        self.assertEqual(self.json("solve", "--run", 1), result)
        self.assertEqual(
            {file.name for file in (self.folder / "borda-reports").iterdir()},
            {f"run-1.{kind}" for kind in ("html", "xlsx", "csv", "json", "xml")},
        )
        self.borda("verify")

        def found(*query):
            return [run["run"] for run in self.json("runs", *query)["runs"]]

        self.assertEqual(found("--weight", "20g*"), [1, 3])
        self.assertEqual(found("--order", "example CUSTOMER"), [1, 2, 3, 4])
        self.assertEqual(found("--order", "2027-015"), [])

    def test_the_scale_rests_on_the_kilogram_alone(self):
        result = self.json("run", self.folder / "mass-scale.yaml", "--simulate")
        self.assert_planted(result, 24)
        roles = {weight["id"]: weight["role"] for weight in result["weights"]}
        self.assertEqual([id for id in roles if roles[id] == "reference"], ["S-1kg"])
        self.assertEqual(list(roles.values()).count("check"), 6)
        self.assertTrue(all(one["checked"] for one in result["comparisons"]))
        # Half of the kilogram's 0.05 mg, and little else.
        half = next(weight for weight in result["weights"] if weight["id"] == "B-500g")
        self.assertAlmostEqual(half["conventional_u_mg"], 0.025, delta=0.0005)
        alone = self.json("solve", "--run", result["runs"][-1]["run"])
        self.assertEqual(alone["weights"], [])
        self.assertIn("differences-only", [one["code"] for one in alone["findings"]])

    def test_other_sets_are_planned_down_and_up(self):
        down = "by: subdivision, standards: [S-1kg]"
        up = "by: subdivision, standards: [S-100g], checks: checks"
        for nominals, keys in (
            (decades((5, 2, 2, 1), DECADES[:2]) + ["10 g"], down),
            (decades((5, 3, 2, 1), DECADES[:1]), down + ", checks: [C-100g]"),
            (decades((5, 2, 1, 1), DECADES[:1]), down + ", checks: checks"),
            (["1 kg"] + decades((5, 2, 2, 1), DECADES[:2]), up),
        ):
            with self.subTest(nominals):
                result = self.json("run", self.job(nominals, keys), "--simulate")
                self.assert_planted(result, len(nominals))

    def test_a_weight_without_its_standard_gets_a_sum(self):
        plan = self.json("plan", self.job(["300 g", "7 g", "1 oz"], grade=""))
        # An ounce is 28.3495 g.
        self.assertEqual(
            [" ".join(one["a"]) for one in plan["comparisons"]],
            [
                "S-200g S-100g",
                "S-20g S-5g S-2g S-1g S-200mg S-100mg S-50mg",
                "S-5g S-2g",
            ],
        )

    def test_the_plan_has_few_loadings_and_the_cycles_of_each_class(self):
        plan = self.json("plan", self.folder / "customer-set.yaml")
        # Nine loads cannot stand on four positions in fewer.
        self.assertEqual(len(plan["runs"][0]["loadings"]), 3)
        self.assertEqual(len(plan["visits"]), 5)
        self.assertIs(plan["can_be_met"], True)
        # One operator: 20 s to change a load, 20 s to settle and 1 s to read.
        self.assertEqual(plan["by_hand_s"], 41 * sum(run["readings"] for run in plan["runs"][1:]))
        self.assertEqual(plan["duration_s"], plan["by_hand_s"])
        # OIML R 111-1, table C.3.
        for grade, more, least in (("E1", "", 3), ("E1", "cycle: ABA", 5), ("E2", "", 2)):
            plan = self.json("plan", self.job(["1 kg"], more=more, grade=grade))
            self.assertEqual(plan["comparisons"][0]["cycles"], least)

    def test_the_plan_names_each_weight_that_will_miss_its_class_and_why(self):
        self.change("standards.csv", {"5 g - 0.0008 mg,0.0016": "5 g - 0.0008 mg,0.009"})
        self.change("lab.yaml", {"site: {": "site: {altitude: 2500 m, "})
        self.change("order.csv", {"50g,50 g,E2,stainless steel": "50g,50 g,E2,brass"})
        reasons = {}
        for one in self.json("plan", self.folder / "customer-set.yaml")["not_met"]:
            reasons[one["id"]] = one["reason"]
        # 2 × 0.009 mg is above 0.05 mg / 3. Air of 0.89 kg/m³ on 1.1 cm³ gives 0.68 mg.
        self.assertIn("reference", reasons["5g"])
        self.assertIn("volume", reasons["1kg"])
        self.assertNotIn("1mg", reasons)

    def test_mistakes_name_their_line_and_a_remedy(self):
        lone = "by: subdivision, standards: [S-10mg]"
        for arguments, words in (
            ((["1 g", "2 kg"],), "w.csv:3: error: no comparator can weigh 'W1'"),
            ((["5 kg"],), "w.csv:2: error: no standards add up to the 5 kg"),
            ((decades((5, 2, 2, 1), DECADES[5:]), lone), "one more weight of 1 mg is missing"),
            ((["1 g"], "by: comparison, standards: E1-B"), "Did you mean 'E1-A'?"),
            ((["1 g"], lone), "the weights that lie between"),
            ((["1 g"], "standards: E1-A"), "'by'"),
            (
                (["1 g", "2 g"], "by: comparison, standards: E1-A", "estimator: lagrange"),
                "undeterm",
            ),
            ((["1 g"], "by: comparison, standards: [W0]"), "'W0' has two roles"),
            ((["1 g"], "by: comparison, standards: E1-A", "references: [S-1g]"), "does not go"),
        ):
            with self.subTest(words):
                self.assertIn(words, self.refusal("check", self.job(*arguments)))
        again = self.job(["1 g"], "by: comparison, standards: E1-A, as_found: 7")
        self.assertIn("no run of this database", self.refusal("run", again, "--simulate"))
        self.change("w.csv", {"W0": "S-1g"})
        self.assertIn("w.csv:2: error: 'S-1g' is also the id", self.refusal("check", again))

    def checks_of(self, job):
        result = self.json("run", job, "--simulate")
        return {one["id"]: one for one in result["weights"] if one["role"] == "check"}, result

    def test_a_check_gets_the_cycles_of_its_own_class(self):
        job = self.job(["100 g", "200 g"], "by: comparison, standards: E1-A, checks: checks")
        checks, result = self.checks_of(job)
        self.assertTrue(checks["C-100g"]["oiml"]["conforms"])
        # OIML R 111-1, table C.3: three for E1, and two for E2.
        cycles = {one["b"][0]: one["cycles"] for one in result["comparisons"]}
        self.assertEqual((cycles["C-100g"], cycles["W1"]), (3, 2))

    def test_a_check_that_fits_no_comparison_is_left_out(self):
        no_10_g = "by: comparison, standards: [S-100g, S-1g], checks: checks"
        checks, result = self.checks_of(self.job(["100 g", "1 g"], no_10_g))
        self.assertEqual(list(checks), ["C-100g", "C-1g"])
        self.assert_planted(result, 2)

        self.change("standards.csv", {"C-10g,checks,10 g,E1,10 g": "odd,checks,125 g,,125 g"})
        down = "by: subdivision, standards: [S-1kg], checks: checks"
        checks, result = self.checks_of(self.job(decades((5, 2, 2, 1), DECADES[:1]), down))
        self.assertEqual(list(checks), ["C-100g"])
        self.assert_planted(result, 4)

    def test_the_labs_own_weights_are_named_by_id_or_set(self):
        job = "lab: lab.yaml\njob: {weights: [checks, S-2g*], by: comparison, standards: E1-A}"
        plan = self.json("plan", self.write("job.yaml", job))
        against = {one["b"][0]: one["a"] for one in plan["comparisons"]}
        self.assertEqual((len(against), against["S-2g*"]), (7, ["S-2g"]))


class SeveralComparators(JobCase):
    def test_a_weight_that_moves_is_fetched_and_rests(self):
        self.assertIn("2 runs", self.borda("check", TRIAL / "one-scheme.yaml").stdout)
        done = self.borda("run", TRIAL / "one-scheme.yaml", "--simulate", "--json")
        self.assert_planted(json.loads(done.stdout), 2)
        instruments = "SELECT DISTINCT run, comparison, instrument FROM readings WHERE comparison"
        self.assertEqual(self.sql(instruments), [(2, 1, "big"), (3, 2, "small")])
        gap = """SELECT (SELECT unixepoch(min(time_utc)) FROM readings WHERE run = 3 AND cycle) -
                        (SELECT unixepoch(max(time_utc)) FROM readings WHERE run = 2 AND cycle)"""
        self.assertGreater(self.sql(gap)[0][0], 60 * 20)
        self.assertIn("Bring 500, 500d from big to small", (self.folder / "borda.log").read_text())

    def test_a_run_without_a_reference_is_solved_with_another(self):
        done = self.borda("run", TRIAL / "small-alone.yaml", "--simulate", "--json")
        self.assertIn("records differences", done.stderr)
        difference = json.loads(done.stdout)["comparisons"][0]["corrected_mg"]
        joined = f"""
            lab: {TRIAL / "lab.yaml"}
            method: design
            references: [R]
            air: {{density: 1.2 kg/m3}}
            parts:
              - run: 1
              - comparisons: [{{a: [R], b: [500, 500d], difference: 0 mg, u: 1 µg}}]"""
        weights = self.json("solve", self.write("joined.yaml", joined))["weights"]
        masses = {weight["id"]: weight["mass_correction_mg"] for weight in weights}
        self.assertAlmostEqual(masses["500"] - masses["500d"], difference, places=6)

    def test_a_job_is_a_part_of_another_scheme_but_not_beside_its_own_run(self):
        job = self.json("run", TRIAL / "one-scheme.yaml", "--simulate")
        text = f"lab: {TRIAL / 'lab.yaml'}\nmethod: design\nreferences: [R]\nparts: [run: 1]"
        joined = self.json("solve", self.write("joined.yaml", text))
        self.assertEqual(joined["covariance_mg2"], job["covariance_mg2"])
        self.assertEqual(joined["ended_utc"], job["ended_utc"])
        twice = self.write("twice.yaml", text, {"run: 1": "run: 1, run: 3"})
        self.assertIn("run 3 are in the result of 1 already", self.refusal("solve", twice))

    def test_a_simulation_refuses_what_check_refuses(self):
        shutil.copytree(TRIAL, self.folder, dirs_exist_ok=True)
        text = (TRIAL / "one-scheme.yaml").read_text(encoding="utf-8")
        station = "climate_stations: {room: {driver: vaisala, port: /dev/x}}\nweights:"
        self.change("lab.yaml", {"weights:": station, "520 g,": "520 g, least_load: 10 g,"})
        tiny = "  - {id: t, nominal: 1 g, density: 8000 kg/m3}\n"
        self.change("lab.yaml", {"weights:\n": "weights:\n" + tiny + tiny.replace(": t", ": u")})
        for changes, words in (
            ({"b: [500, 500d]}": "b: [500, 500d], comparator: small}"}, "above the capacity"),
            ({"comparator: small}": "positions: [1, 2]}"}, "needs an exchanger"),
            ({"cycles: 5": "cycles: 5\nclimate: [room]"}, "both typed in and measured"),
            ({"a: [500], b: [500d]": "a: [t], b: [u]"}, "below the 'least_load'"),
            ({"cycles: 5": "target: {u: 1 mg, within: 1 h}"}, "only a run on one comparator"),
        ):
            with self.subTest(words):
                scheme = self.write("bad.yaml", text, changes)
                self.assertIn(words, self.refusal("check", scheme))
                self.assertIn(words, self.refusal("run", scheme, "--simulate"))

    def test_each_comparator_has_its_own_air_and_settling(self):
        cellar = "climate_stations:\n  cellar: {driver: vaisala, port: /dev/x}"
        self.change("lab.yaml", {"climate_stations:": cellar})
        own = "0.1 µg\n    settle: 20 s\n    climate: [room]"
        self.change("lab.yaml", {own: "0.1 µg\n    settle: 7 s\n    climate: [cellar]"})
        job = self.job(["10 g", "1 g"])
        plan = self.json("plan", job)
        settles = [run["stages"][0]["steps"][1] for run in plan["runs"]]
        self.assertEqual(settles, ["settle 20 s", "settle 7 s"])
        self.assert_planted(self.json("run", job, "--simulate"), 2)
        stations = "SELECT DISTINCT run, instrument FROM readings WHERE purpose = 'climate'"
        self.assertEqual(self.sql(stations), [(2, "room"), (3, "cellar")])


class EarlierValues(JobCase):
    def accept_typed(self, customer, day, difference_mg):
        typed = f"""
            lab:
              weights:
                - {{id: R, nominal: 1 g, conventional_mass: {{value: 1 g, u: 0.003 mg}}}}
                - {{id: W0, nominal: 1 g}}
            method: design
            corrections: conventional
            references: [R]
            certificate: {{measured: {day}, customer: {{name: {customer}}}}}
            comparisons: [{{a: [W0], b: [R], difference: {difference_mg} mg, u: 0.004 mg}}]"""
        self.borda("history", "--accept", self.write("typed.yaml", typed))

    def test_the_previous_value_is_the_latest_of_this_customers_weight(self):
        self.accept_typed("A", "2021-03-01", 0.011)
        self.accept_typed("A", "2019-03-01", 0.007)
        self.accept_typed("B", "2023-03-01", -0.02)
        job = self.job(["1 g", "2 g"], more="certificate: {customer: {name: A}}")
        weights = {one["id"]: one for one in self.json("run", job, "--simulate")["weights"]}
        previous = weights["W0"]["previous"]
        self.assertEqual((previous["run"], previous["measured_on"]), (1, "2021-03-01"))
        self.assertAlmostEqual(previous["conventional_correction_mg"], 0.011)
        self.assertAlmostEqual(
            previous["conventional_expanded_u_mg"], 2 * math.hypot(0.003, 0.004), places=5
        )
        self.assertNotIn("previous", weights["W1"])
        self.assertIn("2021-03-01", self.borda("solve", "--run", 4).stdout)

    def test_an_order_has_values_as_found_and_as_left(self):
        dirty = "simulation: {masses: {W0: 1.0002 g, W1: 2 g}}"
        self.borda("run", self.job(["1 g", "2 g"], more=dirty), "--simulate")
        keys = "by: comparison, standards: E1-A, as_found: 1"
        left = self.job(["1 g"], keys, "simulation: {masses: {W0: 1.00001 g}}")
        cleaned, untouched = self.json("run", left, "--simulate")["as_found"]
        self.assertAlmostEqual(cleaned["conventional_correction_mg"], 0.2, delta=0.002)
        self.assertAlmostEqual(cleaned["change_mg"], -0.19, delta=0.002)
        self.assertEqual((cleaned["conforms"], untouched["conforms"]), (False, True))
        self.assertNotIn("change_mg", untouched)
        self.borda("report", "--run", 3, "-o", self.folder / "left.html")
        self.assertIn("as found and as left", (self.folder / "left.html").read_text())
