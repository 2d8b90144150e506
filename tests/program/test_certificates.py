"""What a certificate says, on its page and in its DCC."""

import base64
import datetime
import zoneinfo

from certificates import NAMES, CertificateCase, Page, measurements_of, numbers_in
from harness import PROJECT

CMC = {
    "country: NL}": "country: NL, cmc: [{nominal: 1 kg, U: 0.25 mg}, {nominal: 200 g, U: 0.03 mg}]}"
}


def codes_of(result):
    return {one["code"]: one for one in result["findings"]}


class Content(CertificateCase):
    def test_the_figures_by_hand_and_all_that_iso_17025_asks(self):
        details = self.write(
            "details.yaml",
            "certificate: {received: 2024-04-29, order: PO 77, adjusted: no, remarks: Cleaned first.}",
        )
        page, dcc, _ = self.certify(self.typed(), "--details", details)
        self.assertEqual(
            page.rows["A"],
            [
                [
                    "1 kg",
                    "1000.000 30 g",
                    "+0.30",
                    "0.10",
                    "2.00",
                    "1.6",
                    "E2: conforms",
                    "7950 ± 140 a",
                    "R1",
                ]
            ],
        )
        self.assertEqual(
            page.rows["B*"][0],
            [
                "100 g",
                "99.999 980 g",
                "-0.020",
                "0.020",
                "2.00",
                "0.16",
                "E2: conforms",
                "8010 ± 10 g",
                "R2",
            ],
        )
        self.assertEqual(page.rows["R1"], [["E1", "C-1", "2024-01-10", "2025-01-10"]])
        self.assertEqual(page.rows["Temperature"], [["20.40 °C", "0.20 K"]])
        for words in (
            "Certificate of calibration", "Example Street 1", "Example customer", "PO 77", "No. 0815",
            "Date of receipt 2024-04-29", "Date of calibration 2024-05-02", "DRAFT", "substitution",
            "a Assumed from the material", "guard band", "table 5 limits it (only for B*)",
            "Not assessed: shape", "relate only to the items", "traceable to the International",
            "No weight was adjusted", "Cleaned first.", "Head of the laboratory",
            "End of certificate 2024-014",
        ):  # fmt: skip
            self.assertIn(words, page.text)
        self.assertNotIn("C-3", page.text)

        (a,) = measurements_of(dcc, "A")
        conventional = "mass_conventionalMass"
        self.assertEqual(numbers_in(a, conventional, "basic_measuredValue"), [1.0000003, 1e-7, 2])
        self.assertEqual(numbers_in(a, conventional, "basic_measurementError"), [3e-7, 1e-7, 2])
        self.assertEqual(numbers_in(a, "basic_conformity", "basic_toleranceLimitUpper"), [1.6e-6])
        self.assertEqual(numbers_in(a, "basic_conformity", "basic_acceptanceLimitLower"), [-1.5e-6])
        self.assertEqual(numbers_in(a, "mass_density"), [7950, 140, 2])
        self.assertEqual(numbers_in(a, "basic_temperature", "basic_max"), [20.4, 0.2, 2])
        # 1 kg × 1.2 × (1/7950 - 1/8000) is 0.94 mg more, and 140 kg/m³ are worth 2.66 mg.
        self.assertEqual(numbers_in(a, "mass_mass", "basic_measurementError"), [1.2e-6, 2.7e-6, 2])
        standards = a.findall(".//*[@refType='basic_measurementStandard']//dcc:value", NAMES)
        self.assertEqual([one.text for one in standards], ["R1", "C-1"])
        self.assertEqual(dcc.findtext(".//dcc:items/*/dcc:classID", "", NAMES), "E2")
        self.assertEqual(dcc.findtext(".//dcc:receiptDate", "", NAMES), "2024-04-29")
        used = {one.get("refType").split("_")[0] for one in dcc.iter() if one.get("refType")}
        self.assertEqual(used, {one.text for one in dcc.iterfind(".//dcc:namespace", NAMES)})

    def test_a_simulated_job_is_marked_and_has_the_days_of_its_runs(self):
        self.env["TZ"] = "Pacific/Kiritimati"
        self.borda("run", PROJECT / "config/job/customer-set.yaml", "--simulate")
        details = self.write("details.yaml", "certificate: {measured: 2001-01-01}")
        page, dcc, _ = self.certify("--run", 1, "--details", details)
        (span,) = self.sql(
            "SELECT min(time_utc), max(time_utc) FROM readings WHERE purpose = 'cycle'"
        )
        zone = zoneinfo.ZoneInfo(self.env["TZ"])
        self.assertEqual(
            [dcc.findtext(f".//dcc:{end}PerformanceDate", "", NAMES) for end in ("begin", "end")],
            [str(datetime.datetime.fromisoformat(time).astimezone(zone).date()) for time in span],
        )
        self.assertNotIn("2001", page.text.split("Date of calibration")[1][:30])
        self.assertIn("SIMULATED DRAFT Certificate 2027-014", page.text)
        self.assertNotIn("traceable", page.text)
        self.assertTrue(dcc.findtext(".//dcc:uniqueIdentifier", "", NAMES).startswith("SIMULATED"))
        self.assertEqual(len(dcc.findall(".//dcc:item", NAMES)), 25)
        for weight in self.json("solve", "--run", 1)["weights"]:
            if weight["role"] == "unknown":
                (row,) = page.rows[weight["id"]]
                self.assertEqual(row[-1], "S-" + weight["id"].rstrip("*"))
                self.assertEqual(f"{row[1]} ± {row[3]} mg", weight["conventional_rounded"])
        self.assertIn("simulated", self.refusal("--run", 1, "--issue"))
        self.assertIn("--run 1", self.refusal("--run", 2))

    def test_a_weight_rests_on_the_standards_that_give_its_value(self):
        changes = {
            "name: Two": "    - {id: C, nominal: 110 g, density: 8000 kg/m3}\nname: Two",
            "[R1, R2]": "[R1, R2, R3]",
            "certificate:\n": "  - {a: [C], b: [R2, R3], difference: 0 mg, u: 0.01 mg}\ncertificate:\n",
            "country: NL}": "country: NL, reference_correlation: 0.9}",
        }
        page, _, _ = self.certify(self.typed(changes))
        self.assertEqual([page.rows[id][0][-1] for id in ("A", "B*", "C")], ["R1", "R2", "R2, R3"])
        # From 1 kg to 1 mg, the kilograms' share is a millionth. The others are sensitivity weights.
        page, _, _ = self.certify(PROJECT / "tests/published/nist-1kg-to-1mg.yaml")
        self.assertEqual(page.rows["W1kg"][0][-1], "A1kg, B1kg, sw100")
        self.assertEqual(page.rows["W1mg"][0][-1], "A1kg, B1kg, sw100, sw20, sw10, sw5")

    def test_one_customers_weights_of_several(self):
        page, dcc, _ = self.certify(self.typed({"  number:": "  weights: [A]\n  number:"}))
        self.assertEqual({"A", "B*", "R1", "R2"} & page.rows.keys(), {"A", "R1"})
        self.assertEqual(len(dcc.findall(".//dcc:item", NAMES)), 1)
        self.assertIn("R1", self.refusal(self.typed({"  number:": "  weights: [R1]\n  number:"})))

    def test_values_as_found_and_the_weights_that_were_not_weighed_again(self):
        job = f"""lab: {PROJECT}/config/job/lab.yaml
job: {{by: comparison, standards: E1-A, weights: [%s]%s}}
simulation: {{masses: {{X: 20 g + %s mg}}}}
certificate: {{adjusted: [%s]}}
"""
        x, y = (f"{{id: {id}, nominal: 20 g, class: F1, density: 8000 kg/m3}}" for id in "XY")
        self.borda("run", self.write("a.yaml", job % (f"{x}, {y}", "", 0.9, "")), "--simulate")
        self.borda("run", self.write("b.yaml", job % (x, ", as_found: 1", 0.1, "X")), "--simulate")
        page, dcc, _ = self.certify("--run", 3)
        left, _, found = page.rows["X"]
        self.assertAlmostEqual(float(left[2]), 0.1, delta=float(left[3]))
        self.assertAlmostEqual(float(found[1]), 0.9, delta=float(found[2]))
        self.assertEqual((left[6], found[-1]), ("F1: conforms", "out of tolerance"))
        self.assertEqual(len(page.rows["Y"]), 2)
        states = [one.findtext(".//dcc:status", "", NAMES) for one in measurements_of(dcc, "X")]
        self.assertEqual(states, ["afterAdjustment", "beforeAdjustment"])

    def test_other_methods_and_data_without_air_or_details(self):
        page, _, _ = self.certify(PROJECT / "tests/published/sim-microbalance-5g.yaml")
        # SIM MWG7/cg-04, A1: the error at 5 g is 0.0021981 mg.
        self.assertEqual(page.rows["5"][0][0], "+0.0022")
        bare = PROJECT / "tests/published/npl-table-10.yaml"
        page, _, remarks = self.certify(bare)
        self.assertEqual(page.rows["X"][0][1:4], ["100.000 710 g", "+0.710", "0.091"])
        self.assertIn("not recorded", page.text)
        self.assertRegex(remarks, "lacks these keys: site.name.*certificate.measured")
        self.borda("report", bare, "-o", self.folder / "report.xml")
        self.checked(self.folder / "report.xml")
        self.borda("run", PROJECT / "config/aerostatic.yaml", "--simulate")
        self.assertIn("m Measured in this calibration", self.certify("--run", 1)[0].text)
        self.assertIn("no calibration", self.refusal(PROJECT / "tests/published/npl-table-4.yaml"))


class Honesty(CertificateCase):
    def test_u_is_never_below_the_cmc(self):
        scheme = self.typed(CMC)
        page, dcc, remarks = self.certify(scheme)
        self.assertEqual(page.rows["A"][0][2:5], ["+0.30", "c 0.25", "2.00"])
        self.assertEqual(page.rows["B*"][0][3], "0.020")
        self.assertIn("n Outside the range", page.text)
        self.assertIn("does not cover the nominal value of B*", remarks)
        (a,), (b,) = (measurements_of(dcc, id) for id in ("A", "B*"))
        self.assertEqual(numbers_in(a, "mass_conventionalMass", "basic_measuredValue")[1], 2.5e-7)
        self.assertEqual(
            [one.findtext(".//dcc:validXMLList", "", NAMES) for one in (a, b)], ["true", "false"]
        )
        self.borda("report", scheme, "-o", self.folder / "report.xml")
        report = self.checked(self.folder / "report.xml")
        self.assertEqual(numbers_in(report, "conventionalMass", "measurementValue")[1], 2.5e-7)
        result = self.json("solve", scheme)
        (weight,) = [one for one in result["weights"] if one["id"] == "A"]
        self.assertAlmostEqual(weight["conventional_expanded_u_mg"], 0.1, places=4)
        self.assertEqual(codes_of(result)["cmc-applied"]["weight"], "A")

        # The class is judged by what is stated: a third of 1.6 mg is 0.53 mg.
        details = self.write("details.yaml", "site: {cmc: [{nominal: 1 kg, U: 0.54 mg}]}")
        page, _, _ = self.certify(scheme, "--details", details)
        self.assertEqual(page.rows["A"][0][6], "E2: undecided, U too large")

    def test_the_plan_names_a_class_that_the_cmc_rules_out(self):
        self.borda("init", "--job", self.folder)
        cmc = {
            "country: NL}": "country: NL, cmc: [{nominal: 1 kg, U: 0.54 mg}, {nominal: 500 g, U: 0.26 mg}]}"
        }
        self.write("lab.yaml", (self.folder / "lab.yaml").read_text(), cmc)
        job = "lab: lab.yaml\njob: {by: comparison, standards: E1-A, weights: [%s, %s]}"
        weights = (
            f"{{id: {n}, nominal: {n} g, class: E2, density: 8000 kg/m3}}" for n in (1000, 500)
        )
        (missed,) = self.json("plan", self.write("job.yaml", job % tuple(weights)))["not_met"]
        self.assertRegex(missed["reason"], "^1000 .*CMC")

    def test_a_weight_out_of_tolerance_is_told_from_one_that_is_undecided(self):
        for difference, u, words, status in (
            (1.4, 0.02999, "conforms", "pass"),
            (1.45, 0.02999, "undecided, just inside", "conditionalPass"),
            (1.55, 0.02999, "undecided, just outside", "conditionalFail"),
            (-1.85, 0.02999, "out of tolerance", "fail"),
            (0.2, 0.3, "undecided, U too large", "conditionalPass"),
        ):
            scheme = self.typed({"0.2 mg, u: 0.02999": f"{difference} mg, u: {u}"})
            page, dcc, _ = self.certify(scheme)
            self.assertEqual(page.rows["A"][0][6], "E2: " + words)
            self.assertEqual(dcc.findtext(".//dcc:conformity", "", NAMES), status)

    def test_a_standard_is_held_against_the_day_on_which_it_was_weighed(self):
        for day, wanted in (
            ("2025-01-10", set()),
            ("2025-01-11", {"standard-expired", "instability-missing"}),
            ("[2024-12-01, 2025-03-01]", {"standard-expired", "instability-missing"}),
        ):
            scheme = self.typed({"2024-05-02": day})
            codes = codes_of(self.json("solve", scheme))
            self.assertEqual(codes.keys() & {"standard-expired", "instability-missing"}, wanted)
            self.assertEqual("ran out" in self.borda("check", scheme).stderr, bool(wanted))
        self.assertEqual(codes["standard-expired"]["weight"], "R1")
        page, _, remarks = self.certify(scheme, "--issue")
        self.assertIn("R1 ran out on 2025-01-10", remarks)
        self.assertEqual(page.rows["R1"][0][-1], "2025-01-10 expired when used")

        stable = self.typed({"2024-05-02": "2025-03-01", "class: E1,": "instability: 5 µg,"})
        self.assertNotIn("instability-missing", codes_of(self.json("solve", stable)))
        undated = self.typed({"  measured: 2024-05-02\n": ""})
        self.assertIn("day-unknown", codes_of(self.json("solve", undated)))
        details = self.write("details.yaml", "certificate: {measured: 2025-06-01}")
        self.assertIn("R1 ran out", self.certify(undated, "--details", details)[2])

    def test_an_expired_standard_is_told_before_a_job_is_measured(self):
        self.borda("init", "--job", self.folder)
        self.write(
            "standards.csv",
            (self.folder / "standards.csv").read_text(),
            {"2036-03-02": "2026-04-01"},
        )
        job = self.write(
            "job.yaml",
            "lab: lab.yaml\njob: {by: comparison, standards: E1-A, weights: [{id: X, nominal: 5 g, material: brass}]}",
        )
        warning = "The certificate of S-5g ran out on 2026-04-01."
        for command in ("check", "plan"):
            self.assertIn(warning, self.borda(command, job).stderr)
        self.assertIn("ran out on 2026-04-01", self.borda("check", self.folder / "lab.yaml").stderr)
        done = self.borda("run", job, "--simulate")
        self.assertLess(done.stderr.index(warning), done.stderr.index("cycle 1"))
        self.assertIn(warning, done.stdout)


class Templates(CertificateCase):
    def page(self, template, *more):
        file = self.folder / "own.html"
        self.borda(
            "certificate",
            self.typed(),
            "--template",
            self.write("t.html", template),
            "-o",
            file,
            *more,
        )
        return Page(file)

    def test_users_text_stays_text(self):
        name = '</td><script>&amp; {{number}} src="x"'
        scheme = self.typed(
            {"Example customer": f"'{name}'", "2024-014": f"'{name}'", "B*": f"'{name}'"}
        )
        page, dcc, _ = self.certify(scheme, "--replaces", name + "2", "--reason", name)
        self.assertNotIn("script", page.tags)
        self.assertIn("Customer " + name, page.text)
        self.assertEqual(dcc.findtext(".//dcc:customer/*/dcc:content", "", NAMES), name)
        template = self.write(
            "t.html", "{{number}} {{{customer.name}}} {{&customer.name}} {{draft}}"
        )
        page, _, _ = self.certify(scheme, "--template", template)
        self.assertEqual((page.text, page.tags), (f"{name} {name} {name}", set()))

    def test_a_laboratory_has_its_own_logo_words_and_decimal_mark(self):
        self.borda("init", "--template", self.folder / "house")
        logo = b"<svg xmlns='http://www.w3.org/2000/svg'/>"
        (self.folder / "house/logo.svg").write_bytes(logo)
        changes = {
            "<address>": '<address><img src="logo.svg">{{decimal_comma}}',
            "Certificate of calibration": "Kalibrierschein",
        }
        self.write(
            "house/template.html", (self.folder / "house/template.html").read_text(), changes
        )
        page, _, _ = self.certify(
            self.typed(
                {"country: NL}": "country: NL, template: house/template.html}", "B*": "0.1kg"}
            )
        )
        self.assertIn("Kalibrierschein", page.text)
        self.assertEqual(page.rows["0.1kg"][0][1:4], ["99,999 980 g", "-0,020", "0,020"])
        self.assertEqual(
            page.sources, ["data:image/svg+xml;base64," + base64.b64encode(logo).decode()]
        )

    def test_no_template_can_hide_a_draft_or_an_amendment(self):
        text = self.page("<body>Nr. {{number}}</body>", "--replaces", "2024-013").text
        self.assertRegex(text, "^DRAFT.*replaces certificate 2024-013.Nr. 2024-014$")

    def test_the_page_says_that_it_is_in_utf_8_whatever_the_template_says(self):
        self.assertEqual(
            self.page('<meta charset="windows-1252">{{draft}}{{number}} µg').text, "2024-014 µg"
        )
        self.assertTrue((self.folder / "own.html").read_bytes().startswith(b"\xef\xbb\xbf"))

    def test_a_mistake_in_a_template_is_named_with_its_line(self):
        for template, message in (
            (
                "{{number}}\n{{#weights}}\n{{nominl}}{{/weights}}",
                "t.html:3: .*Did you mean 'nominal'",
            ),
            ("{{number}}\n{{nominal}}", "t.html:2: .*another section"),
            ("{{number}}\n{{#weights}}", "t.html:2: .*Unclosed section"),
            ("{{number}}\n{{>order}}", "t.html:2: .*include"),
            ('{{number}}\n<img src="none.png">', "t.html:2: .*cannot read"),
            ('{{number}}<img src="https://example.invalid/a.png">', "not an image on this machine"),
            ("{{number}}" + "{{#draft}}" * 5000 + "{{/draft}}" * 5000, "over 4000"),
            ("Nothing", "number"),
        ):
            refusal = self.refusal(
                self.typed(), "--template", self.write("t.html", template), "--issue"
            )
            self.assertRegex(refusal, message)
        self.assertFalse(self.db.exists())
