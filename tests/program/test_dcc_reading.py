"""Standards whose values come from a Digital Calibration Certificate."""

import math

from certificates import CertificateCase
from harness import PROJECT

EXAMPLE = PROJECT.parent / "shared/dcc/example-single-weight.xml"
# Made up, in the form of certificates by the DKD's report of 2024, and with other prefixes.
THEIRS = (PROJECT / "tests/fuzz/corpus/dcc/set").read_text(encoding="utf-8")
OLDER = {
    "mass_conventionalMass": "conventionalMass",
    "mass_density": "density",
    "basic_nominalValue": "nominalValue",
    "basic_measuredValue": "measurementValue",
    "basic_measurementError": "measurementDeviation",
    '"mass_mass"': '"mass"',
}
NEXT = """\
lab:
  weights:
    - %s
    - {id: X, nominal: %s, density: 8000 kg/m3}
method: design
references: [%s]
air: {density: 1.2 kg/m3}
comparisons:
  - {a: [X], b: [%s], difference: 0.05 mg, u: 0.0001 mg}
certificate: {measured: 2025-06-01}
"""


class Reading(CertificateCase):
    def next(self, name, nominal="1 kg", entry="{file: c.xml}"):
        return self.write("next.yaml", NEXT % (entry, nominal, name, name))

    def solved(self, *arguments):
        result = self.json("solve", self.next(*arguments))
        return *result["weights"], {one["code"] for one in result["findings"]}

    def assert_conventional(self, weight, value, u):
        self.assertAlmostEqual(weight["conventional_correction_mg"], value, delta=1e-5)
        self.assertAlmostEqual(weight["conventional_u_mg"], u, delta=1e-5)

    def test_our_own_certificate_serves_the_next_calibration(self):
        self.certify(self.typed(), "--issue")
        standard, x, codes = self.solved("A")
        self.assert_conventional(x, 0.35, 0.05)
        self.assertEqual((standard["density_assumed"], standard["oiml"]["class"]), (True, "E2"))
        self.assertIn("instability-missing", codes)
        self.assertNotIn("standard-from-draft", codes)
        standard, x, _ = self.solved("B*", "100 g")
        self.assert_conventional(x, 0.03, 0.01)
        self.assertAlmostEqual(standard["volume_cm3"], 100 / 8.01, delta=1e-4)
        (self.folder / "c.xml").rename(self.folder / "first.xml")
        page, _, _ = self.certify(self.next("A", "1 kg", "first.xml"))
        self.assertEqual(page.rows["A"], [["E2", "2024-014 Example laboratory", "2024-05-02", ""]])

    def test_so_does_a_report_with_the_names_of_0_1_0(self):
        self.borda("report", self.typed(), "-o", self.folder / "c.xml")
        # It has no density, but its two masses tell the 7950 ± 140 kg/m³ that were assumed.
        standard, x, codes = self.solved("A")
        self.assert_conventional(x, 0.35, 0.05)
        self.assertAlmostEqual(standard["volume_cm3"], 1000 / 7.95, delta=0.05 / 1.2)
        self.assertTrue(1 <= standard["volume_u_cm3"] / (1000 / 7.95 * 70 / 7950) < 1.04)
        self.assertIn("volume-from-masses", codes)
        standard, _, codes = self.solved("A", "1 kg", "{file: c.xml, every_row: {material: brass}}")
        self.assertAlmostEqual(standard["volume_cm3"], 1000 / 8.4, delta=0.001)
        self.assertNotIn("volume-from-masses", codes)

    def test_a_draft_is_a_warning_and_a_simulation_is_refused(self):
        self.certify(self.typed())
        self.assertIn("standard-from-draft", self.solved("A")[2])
        self.write("c.xml", (self.folder / "c.xml").read_text(), {">DRAFT 2": ">SIMULATED DRAFT 2"})
        self.assertIn("marked as SIMULATED", self.borda("solve", self.next("A"), status=2).stderr)

    def test_another_laboratorys_set_in_the_current_and_the_older_form(self):
        for changes in ({}, OLDER):
            self.write("c.xml", THEIRS, changes)
            # Not its value before the adjustment, nor a limit, nor the density of their standard.
            standard, x, codes = self.solved("4711-1")
            self.assert_conventional(x, 0.17, 0.075)
            self.assertAlmostEqual(standard["volume_cm3"], 1000 / 8.012, delta=1e-4)
            self.assertEqual(standard["oiml"]["class"], "E1")
            self.assertIn("standard-expired", codes)
            # Its mass is better known than its conventional mass, which is
            # (-0.31 mg - 1.2 × (62.6 - 62.5) mg) / (1 - 1.2/8000).
            standard, x, _ = self.solved("w2", "500 g")
            self.assertEqual(standard["id"], "4711-2")
            self.assertAlmostEqual(standard["mass_u_mg"], 0.02, delta=1e-6)
            self.assertAlmostEqual(x["conventional_correction_mg"], -0.43006 + 0.05, delta=1e-5)

    def test_keys_can_be_added_and_a_weight_renamed(self):
        self.write("c.xml", THEIRS)
        entry = "{file: c.xml, every_row: {calibrated_until: 2030-01-01}, items: {w1: {id: K, instability: 0.1 mg}}}"
        _, x, codes = self.solved("K", "1 kg", entry)
        self.assert_conventional(x, 0.17, math.hypot(0.075, 0.1 / (1 - 1.2 / 8000)))
        self.assertNotIn("standard-expired", codes)
        for wrong, message in (
            ("w9: {}", "4711-1"),
            ("w1: {instability: 1}", "unit"),
            ("w1: {mass: 1 kg}", "comes from"),
        ):
            done = self.borda(
                "check", self.next("w1", "1 kg", f"{{file: c.xml, items: {{{wrong}}}}}"), status=2
            )
            self.assertRegex(done.stderr, "next.yaml:3: .*" + message)

    def test_ptbs_example(self):
        if not EXAMPLE.exists():
            self.skipTest("PTB's example is not beside the project, in shared/dcc")
        standard, _, _ = self.solved("TH477D", "1 kg", str(EXAMPLE))
        for key, value in (
            ("mass_correction_mg", -2.809),
            ("mass_u_mg", 0.015),
            ("volume_cm3", 429.35318),
            ("volume_u_cm3", 0.0001),
        ):
            self.assertAlmostEqual(standard[key], value, delta=1e-7)

    def test_what_is_unclear_or_unsafe_is_refused_with_its_line(self):
        secret = self.write("secret.txt", "1.00000012")
        doctype = f'?>\n<!DOCTYPE d [<!ENTITY v SYSTEM "{secret}">]>'
        for changes, message in (
            ({"?>": doctype, "1.00000012": "&v;"}, ":2: .*DOCTYPE"),
            ({"1.00000012": "&v;"}, "'&v;' is not one number"),
            ({"1.00000012": "1,00000012"}, "not one number"),
            ({"1.00000012": "NaN"}, "not one number"),
            ({"1.00000012": "1.00000052"}, "not the value on line"),
            ({"499.99969": "4999.9969"}, "far from its nominal"),
            ({"\\milli\\gram": "\\milli\\metre"}, "not a D-SI unit"),
            ({"expandedUnc>": "other>"}, "no uncertainty"),
            ({"beforeAdjustment": "afterAdjustment"}, "another value"),
            ({"mass_conventionalMass": "x", "mass_mass": "y"}, "no item has a result"),
            ({'id="w2"': 'id="w1"'}, "same 'id'"),
            ({"</d:items>": ""}, "incomplete or damaged"),
            ({"<d:items>": "<d:items>" + "<a>" * 100_000 + "</a>" * 100_000}, "over 32 deep"),
            ({"digitalCalibrationCertificate": "invoice"}, "not a Digital Calibration"),
        ):
            with self.subTest(message):
                self.write("c.xml", THEIRS, changes)
                done = self.borda("check", self.next("w1"), status=2)
                self.assertRegex(done.stderr, r"c.xml:\d+: error")
                self.assertRegex(done.stderr, message)

    def test_other_encodings(self):
        for encoding in ("utf-16", "utf-8-sig", "iso-8859-2"):
            text = THEIRS.replace("UTF-8", encoding.removesuffix("-sig")).replace("4711-1", "Łódź")
            (self.folder / "c.xml").write_bytes(text.encode(encoding))
            self.assert_conventional(self.solved("Łódź")[1], 0.17, 0.075)
