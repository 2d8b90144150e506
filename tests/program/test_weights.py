"""Weights as they come: by material, in other units, of odd sizes, and with their own tolerances."""

import json

from harness import PROJECT, Case

SCHEME = """\
lab:
  comparators: {{c: {{{comparator}}}}}
  weights:
    - {{id: S, {standard}}}
    - {{id: T, {test}}}
  {lab}
method: design
comparator: c
references: [S]
{air}
comparisons: [{{a: [T], b: [S], {data}}}]
"""
KILOGRAM = "nominal: 1 kg, density: 8000 kg/m3, conventional_correction: {value: 0 mg, u: 0.1 mg}"


class WeightCase(Case):
    def scheme(self, test, standard=KILOGRAM, difference="1 mg", **more):
        data = f"difference: {difference}, u: 0.001 mg"
        keys = {
            "comparator": "",
            "lab": "",
            "air": "corrections: conventional",
            "data": data,
            **more,
        }
        return self.write("scheme.yaml", SCHEME.format(test=test, standard=standard, **keys))

    def found(self, *arguments, **more):
        self.result = self.json("solve", self.scheme(*arguments, **more))
        self.codes = [one["code"] for one in self.result["findings"]]
        return self.result["weights"][1]

    def refusal(self, *arguments, **more):
        return self.borda("solve", self.scheme(*arguments, **more), status=2).stderr


class Materials(WeightCase):
    AIR = "air: {density: 1.1 kg/m3}"

    def test_table_b7_is_assumed_and_marked(self):
        for material, density, expanded_u in (
            ("platinum", 21400, 150),
            ("nickel silver", 8600, 170),
            ("Brass", 8400, 170),
            ("stainless-steel", 7950, 140),
            ("carbon steel", 7700, 200),
            ("iron", 7800, 200),
            ("white cast iron", 7700, 400),
            ("gray cast iron", 7100, 600),
            ("aluminum", 2700, 130),
        ):
            found = self.found(f"nominal: 1 kg, class: M3, material: {material}", air=self.AIR)
            mass = 1e6 + found["mass_correction_mg"]
            self.assertAlmostEqual(mass / found["volume_cm3"], density, places=6)
            self.assertAlmostEqual(
                found["volume_u_cm3"] / found["volume_cm3"], expanded_u / 2 / density
            )
            self.assertIs(found["density_assumed"], True)
            self.assertIn("density-assumed", self.codes)

    def test_an_assumed_density_proves_no_class_and_gives_way_to_a_stated_one(self):
        steel = "nominal: 1 kg, class: E2, material: stainless steel"
        self.assertNotIn("density_ok", self.found(steel, air=self.AIR)["oiml"])
        found = self.found(steel + ", density: 8010 kg/m3", air=self.AIR)
        self.assertIs(found["oiml"]["density_ok"], True)
        self.assertNotIn("density-assumed", self.codes)

    def test_a_material_without_a_density(self):
        self.assertIn(
            "mean 'stainless steel'?", self.refusal("nominal: 1 kg, material: stainles steel")
        )
        refusal = self.refusal("nominal: 1 kg, material: steel", air=self.AIR)
        self.assertRegex(refusal, "(?s)has no volume.*choose from: platinum")


class Units(WeightCase):
    def test_each_by_its_definition(self):
        for nominal, grams in (
            ("1 t", 1e6),
            ("5 ct", 1),
            ("7000 gr", 453.59237),
            ("1 ozt", 31.1034768),
            ("20 dwt", 31.1034768),
            ("1/16 lb", 28.349523125),
        ):
            found = self.found(
                f"nominal: {nominal}", f"nominal: {grams} g, conventional_mass: {grams} g"
            )
            self.assertAlmostEqual(found["nominal_g"], grams, places=9)
            self.assertAlmostEqual(found["conventional_correction_mg"], 1, places=6)
            self.assertEqual(found["unit"], nominal.split()[1])

    def test_pounds_give_pounds(self):
        standard = "nominal: 25 lb, conventional_correction: {value: 30 µlb, u: 6.1 µlb}"
        scheme = self.scheme("nominal: 25 lb", standard, "11 µlb")
        text = self.borda("solve", scheme).stdout
        self.assertIn("25.000 041 lb ± 0.000 013 lb", text)
        self.assertRegex(text, r"T +25 lb +\+41\.0 +6\.1 +µlb")


class ForceWeights(WeightCase):
    TEN_NEWTONS = "nominal: 1019.37 g, density: 8000 kg/m3, tolerance: 0.001 %"
    RANGE = "weighing_range: 30 g, sensitivity: {value: 0.99985, u: 2e-6}"

    def test_the_difference_of_the_nominal_values_is_read_on_the_balance(self):
        air = "air: {density: 1.2 kg/m3}"
        found = self.found(self.TEN_NEWTONS, difference="19.373 g", comparator=self.RANGE, air=air)
        self.assertAlmostEqual(found["conventional_correction_mg"], 3, places=6)
        self.assertAlmostEqual(
            found["conventional_u_mg"], (0.1**2 + 0.03875**2) ** 0.5, places=4
        )
        self.assertAlmostEqual(found["oiml"]["mpe_mg"], 10.1937)
        self.assertNotIn("sensitivity-unstated", self.codes)
        found = self.found(self.TEN_NEWTONS, difference="19.373 g")
        self.assertAlmostEqual(found["conventional_correction_mg"], 3, places=6)
        self.assertIn("sensitivity-unstated", self.codes)

    def test_they_can_be_measured(self):
        scheme = self.scheme(
            self.TEN_NEWTONS,
            comparator="weighing_range: 30 g",
            air="",
            data="cycle: ABBA, cycles: 6",
        )
        found = self.json("run", scheme, "--simulate")["weights"][1]
        self.assertAlmostEqual(
            found["mass_correction_mg"], found["planted_correction_mg"], delta=0.03
        )

    def test_they_can_stand_in_a_named_design(self):
        scheme = self.scheme(self.TEN_NEWTONS, difference="-19.373 g")
        named = {
            "[{a: [T], b: [S], ": "[{",
            "method:": "design: one-to-one\nweights: [S, T]\nmethod:",
        }
        found = self.json("solve", self.write("named.yaml", scheme.read_text(), named))["weights"][
            1
        ]
        self.assertAlmostEqual(found["conventional_correction_mg"], 3, places=6)

    def test_what_is_more_likely_a_mistake_is_refused(self):
        for test, difference, comparator, message in (
            (self.TEN_NEWTONS, "19.373 g", "weighing_range: 11 g", "beyond the 'weighing_range'"),
            (self.TEN_NEWTONS, "3 mg", self.RANGE, "but they read +3 mg apart"),
            ("nominal: 900 g", "-100 g", "weighing_range: 1 kg", "unequal nominal values"),
        ):
            self.assertIn(message, self.refusal(test, difference=difference, comparator=comparator))


class Tolerances(WeightCase):
    """T is +1 mg with U = 0.21 mg. The tables' figures are made up."""

    def test_a_tolerance_of_its_own(self):
        for tolerance, faults in (
            ("1.21 mg", []),
            ("1.2 mg", ["error_ok"]),
            ("0.6 mg", ["error_ok", "uncertainty_ok"]),
        ):
            judged = self.found(f"nominal: 1 kg, class: M1, tolerance: ±{tolerance}")["oiml"]
            self.assertEqual(
                [key for key in ("error_ok", "uncertainty_ok") if not judged[key]], faults
            )
            self.assertEqual((judged["class"], judged["basis"]), (f"±{tolerance}", "tolerance"))

    def test_a_table_of_classes_in_either_layout(self):
        for table in (
            "class,nominal,tolerance (mg)\nF,1 kg,90\n1,1 kg,1.1\nF,1 lb,50\n",
            "Tolerances\nDenomination,Class 1 (mg),Class F (g)\n1 kg,1.1,0.09\n1 lb,-,0.05\n",
        ):
            self.write("classes.csv", table)
            lab = "classes: classes.csv"
            judged = [self.found(f"nominal: 1 kg, class: {one}", lab=lab)["oiml"] for one in "F1"]
            self.assertEqual(
                [(one["mpe_mg"], one["conforms"]) for one in judged], [(90, True), (1.1, False)]
            )
            self.assertRegex(
                self.borda("solve", self.folder / "scheme.yaml").stdout,
                "for (Class )?1: inside the limit",
            )
            pound = "nominal: 1 lb, conventional_mass: 1 lb"
            self.assertNotIn("oiml", self.found("nominal: 1 lb, class: 1", pound, lab=lab))
            self.assertIn("class-lacks-weight", self.codes)
        self.assertIn("the lab's 'classes'", self.refusal("nominal: 1 kg, class: F"))
        own_e2 = "classes: [{class: E2, nominal: 1 kg, tolerance: 9 mg}]"
        self.assertIn("is a class of OIML R 111", self.refusal("nominal: 1 kg", lab=own_e2))


class SeveralAerostaticUnknowns(Case):
    TRIAL = (PROJECT / "tests/trials/aerostatic-two-weights.yaml").read_text()

    def test_the_trial(self):
        """By plain weighted least squares on the data of https://github.com/witkovsky/OEFPIL."""
        weights = self.json("solve", self.write("a.yaml", self.TRIAL))["weights"]
        for found, (mass, volume) in zip(weights, ((-0.2323, 124.7678), (0.5400, 125.4325))):
            self.assertAlmostEqual(found["mass_correction_mg"], mass, delta=0.0005)
            self.assertAlmostEqual(found["volume_cm3"], volume, delta=0.0001)
        self.borda("report", self.folder / "a.yaml", "-o", self.folder / "a.html")
        self.assertIn("The aerostatic line of M2", (self.folder / "a.html").read_text())

    def test_a_weight_that_is_only_compared_with_the_other_unknown(self):
        # X is +1 mg and 130 cm³, and Y −2 mg and 120 cm³. Two airs are 0.5 kg/m³ apart.
        def row(a, b, air):
            apparent = {"R": -125 * air, "X": 1 - 130 * air, "Y": -2 - 120 * air}
            difference = f"{apparent[a] - apparent[b]:.6f} mg"
            return {
                "a": a,
                "b": b,
                "difference": difference,
                "u": "1 µg",
                "air": {"density": f"{air} kg/m3"},
            }

        weights = [{"id": one, "nominal": "1 kg", "material": "brass"} for one in "XY"]
        weights.append({"id": "R", "nominal": "1 kg", "mass": "1 kg", "volume": "125 cm3"})
        scheme = {
            "lab": {"weights": weights, "comparators": {"c": {"sensitivity": 1}}},
            "method": "aerostatic",
            "comparator": "c",
            "references": ["R"],
            "comparisons": [row(*pair, air) for pair in ("RX", "XY") for air in (0.5, 1, 0.5, 1)],
        }
        result = self.json("solve", self.write("a.yaml", json.dumps(scheme)))
        found = [
            one[key] for one in result["weights"] for key in ("mass_correction_mg", "volume_cm3")
        ]
        self.assertEqual([round(one, 7) for one in found], [1, 130, -2, 120])
        # Each line's intercept is 2 y(0.5) − y(1), of means of two, so it has the variance 2.5 u².
        covariance = [[round(one * 1e6, 6) for one in line] for line in result["covariance_mg2"]]
        self.assertEqual(covariance, [[2.5, 2.5], [2.5, 5]])
        scheme["comparisons"][4:] = [row("X", "Y", 1)]
        refusal = self.borda("solve", self.write("a.yaml", json.dumps(scheme)), status=2).stderr
        self.assertIn("cannot be told apart for: Y.", refusal)

    def test_a_wrong_group_fails(self):
        result = self.json(
            "solve", self.write("a.yaml", self.TRIAL, {"233.31": "-233.31"}), status=3
        )
        self.assertIn("line-misfit", [one["code"] for one in result["findings"]])

    def test_they_can_be_measured(self):
        scheme = self.TRIAL + "simulation: {volumes: {M1: 127 cm3, M2: 123 cm3}}\n"
        for found in self.json("run", self.write("a.yaml", scheme), "--simulate")["weights"]:
            self.assertAlmostEqual(
                found["mass_correction_mg"], found["planted_correction_mg"], delta=0.01
            )
            self.assertAlmostEqual(found["volume_cm3"], found["planted_volume_cm3"], delta=0.01)
