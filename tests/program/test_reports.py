"""Reports and the history, read back with libraries that are not ours."""

import csv
import html.parser
import json
import subprocess
import xml.etree.ElementTree as ElementTree

import openpyxl

from harness import PROJECT, Case, LabCase

PUBLISHED = PROJECT / "tests/published"
DCC = PROJECT.parent / "shared/dcc/v3.3.0/dcc.xsd"
NAMES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
FORMATS = ("html", "xlsx", "csv", "json", "xml")
DETAILS = """certificate:
  number: 2027-014
  measured: 2023-09-06
  laboratory: {name: A laboratory, city: Torino, country: IT}
  customer: {name: A customer, city: Delft}
  signed_by: The head of the laboratory
"""


class Page(html.parser.HTMLParser):
    def __init__(self, file):
        super().__init__()
        self.tags, self.texts = set(), []
        self.feed(file.read_text())

    def handle_starttag(self, tag, attributes):
        self.tags.update([tag, *(name for name, _ in attributes)])

    def handle_data(self, text):
        self.texts.append(text)


def rows_of(sheet):
    return [[cell.value for cell in row] for row in sheet.rows]


def text_of(file):
    if file.suffix == ".xlsx":
        return str([rows_of(sheet) for sheet in openpyxl.load_workbook(file)])
    return file.read_text()


class Reports(Case):
    def report(self, scheme, extension, *more, status=0):
        file = self.folder / f"report.{extension}"
        self.borda("report", scheme, "-o", file, *more, status=status)
        return file

    def simulate_every_method(self):
        for name in ("decade", "microbalance-5g", "aerostatic", "assessment"):
            self.borda("run", PROJECT / f"config/{name}.yaml", "--simulate")
        return self.folder / "borda-reports"

    def test_every_method_leaves_every_format_marked_as_simulated(self):
        folder = self.simulate_every_method()
        for run in range(1, 5):
            for extension in ("html", "xlsx", "xml"):
                self.assertIn("SIMULATED", text_of(folder / f"run-{run}.{extension}"))
            with open(folder / f"run-{run}.csv", encoding="utf-8-sig") as file:
                self.assertEqual({row["simulated"] for row in csv.DictReader(file)}, {"true"})
            result = json.loads((folder / f"run-{run}.json").read_text())
            page = Page(folder / f"run-{run}.html")
            self.assertIn(result["journal_hash"], page.texts)
            self.assertIn("svg", page.tags)
            self.assertFalse(page.tags & {"script", "link", "img", "src", "href"})

    def test_certificates_validate(self):
        if not DCC.exists():
            self.skipTest("the DCC schema is not beside the project, in shared/dcc")
        files = list(self.simulate_every_method().glob("*.xml"))
        files.append(self.report(PUBLISHED / "realmass-c2.yaml", "xml"))
        done = subprocess.run(
            ["xmllint", "--nonet", "--noout", "--schema", DCC, *files], capture_output=True
        )
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_a_certificate_is_a_draft_until_it_has_its_details(self):
        scheme = PUBLISHED / "realmass-c3.yaml"
        number = ".//dcc:uniqueIdentifier"
        draft = ElementTree.parse(self.report(scheme, "xml"))
        self.assertEqual(draft.find(number, NAMES).text, "DRAFT NOT GIVEN")
        whole = ElementTree.parse(
            self.report(scheme, "xml", "--details", self.write("details.yaml", DETAILS))
        )
        self.assertEqual(whole.find(number, NAMES).text, "2027-014")
        # Table C28: 999.9992879 g with u = 0.2535 mg.
        real = whole.find(
            ".//dcc:result[@refType='conventionalMass']//dcc:quantity[2]/si:real", NAMES
        )
        self.assertEqual(
            [one.text for one in real.iter() if not len(one)],
            ["0.99999929", "\\kilogram", "0.00000051", "2", "0.9545"],
        )

    def test_the_workbook_has_what_realmass_gives(self):
        book = openpyxl.load_workbook(self.report(PUBLISHED / "realmass-c1-lagrange.yaml", "xlsx"))
        wanted = {
            "Results",
            "Results conventional mass",
            "Weighing program",
            "Weighing design",
            "Measurements",
            "Input uncertainties",
            "Additional data",
        }
        self.assertLessEqual(wanted, set(book.sheetnames))
        # Table C7, and the fifth row of table C5.
        (row,) = [row for row in rows_of(book["Results"]) if row[0] == "100 Nim*"]
        for column, value, last_digit in (
            (2, 100.0001566, 1e-7),
            (4, 0.003, 1e-4),
            (7, -0.0021, 1e-4),
            (8, 0.0085, 1e-4),
        ):
            self.assertAlmostEqual(row[column], value, delta=last_digit)
        self.assertEqual(rows_of(book["Weighing design"])[6][:8], [0, 0, 1, 0, -1, -1, -1, 0])

    def test_a_failure_is_marked_and_names_stay_text(self):
        name = '=1+1</td><script>&"'
        changes = {
            "20***": f"'{name}'",
            "-0.04330 mg": "-0.05330 mg",
            "method:": "residual_test: each\nmethod:",
        }
        scheme = self.write(
            "c1.yaml", (PUBLISHED / "realmass-c1-lagrange.yaml").read_text(), changes
        )
        files = {one: self.report(scheme, one, status=3) for one in FORMATS}
        for file in files.values():
            self.assertRegex(text_of(file), r"FAIL|\bfail\b")
        self.assertIn(name, Page(files["html"]).texts)
        self.assertNotIn("script", Page(files["html"]).tags)
        self.assertIn(
            "'" + name, [row[1] for row in csv.reader(files["csv"].read_text().splitlines())]
        )
        cells = [
            cell for sheet in openpyxl.load_workbook(files["xlsx"]) for row in sheet for cell in row
        ]
        self.assertEqual({cell.data_type for cell in cells if cell.value == name}, {"s"})
        self.assertTrue(
            any(name in one for one in ElementTree.parse(files["xml"]).getroot().itertext())
        )

    def test_a_failed_export_does_not_harm_the_run(self):
        self.write("borda-reports", "a file where the folder should be")
        done = self.borda("run", PROJECT / "config/by-hand.yaml", "--simulate")
        self.assertIn("no report", done.stderr)
        self.borda("report", "--run", 1, "-o", self.folder / "later.html")
        self.assertIn("SIMULATED", text_of(self.folder / "later.html"))

    def test_a_report_never_replaces_its_input(self):
        table = self.write(
            "sim-microbalance-5g.csv", (PUBLISHED / "sim-microbalance-5g.csv").read_text()
        )
        scheme = self.write("m.yaml", (PUBLISHED / "sim-microbalance-5g.yaml").read_text())
        self.borda("report", scheme, "-o", table, status=2)
        self.assertIn("zero_before", table.read_text())
        self.assertIn(".html", self.borda("report", scheme, "-o", "x.pdf", status=2).stderr)


TRIANGLE = """lab:
  comparators: {{c: {{}}}}
  weights:
    - {{id: R, nominal: 1 kg, mass: {{value: 1 kg + {reference} mg, u: 0.02 mg}}}}
    - {{id: C, nominal: 1 kg}}
method: design
comparator: c
corrections: none
references: [R]
certificate: {{measured: {year}-07-01}}
comparisons:
  - {{a: [C], b: [R], difference: {first:.6f} mg, u: 0.01 mg}}
  - {{a: [C], b: [R], difference: {second:.6f} mg, u: 0.01 mg}}
"""


class History(LabCase):
    def typed(self, year, value, reference=0, spread=0.001):
        text = TRIANGLE.format(
            year=year, reference=reference, first=value + spread, second=value - spread
        )
        return self.write(f"{year}.yaml", text)

    def test_drift_and_process_by_hand(self):
        for year, value in ((2021, 0.10), (2023, 0.12), (2022, 0.11)):
            self.borda("history", "--accept", self.typed(year, value))
        found = self.json("history")
        (weight,), (comparator,) = found["weights"], found["comparators"]
        self.assertEqual([one["run"] for one in weight["values"]], [1, 3, 2])
        self.assertAlmostEqual(weight["drift_mg_per_year"], 0.01, places=4)
        # Residuals of ±1 µg give s_w² = 2 µg². The values have s² = 100 µg² = s_w²/2 + 2 s_b².
        self.assertAlmostEqual(comparator["within_sd_mg"], 2**0.5 * 1e-3)
        self.assertAlmostEqual(comparator["between_sd_mg"], 49.5**0.5 * 1e-3)

        lines = "".join(f"    {line}\n" for line in weight["lab_lines"])
        self.assertIn("1 kg + 0.120 mg", lines)
        lab = f"comparators:\n  c:\n    {comparator['lab_lines'][0]}\nweights:\n  - id: C\n    nominal: 1 kg\n"
        self.borda("check", self.write("lab.yaml", lab + lines))
        self.assertRegex(
            self.borda("history", "C", "-o", self.folder / "h.html").stdout, r"\|    : +o +: +\|"
        )
        self.assertIn("svg", Page(self.folder / "h.html").tags)

    def test_a_new_certificate_of_the_reference_is_no_scatter_between_runs(self):
        self.borda("history", "--accept", self.typed(2021, 0.1))
        self.borda("history", "--accept", self.typed(2022, 0.1, reference=0.05))
        self.assertEqual(self.json("history")["comparators"][0]["between_sd_mg"], 0)

    def test_nothing_enters_unasked_twice_failed_or_simulated(self):
        self.borda("run", self.scheme())
        self.borda("run", self.scheme(), "--simulate")
        self.assertEqual(self.json("history")["weights"], [])
        self.assertIn("simulated", self.borda("history", "--accept", 2, "--force", status=2).stderr)
        self.borda("history", "--accept", 1)
        self.borda("history", "--accept", 1, status=2)
        self.assertEqual([one["id"] for one in self.json("history")["weights"]], ["K2", "T1", "T2"])
        self.borda("history", "--withdraw", 1)
        self.assertEqual(self.json("history")["weights"], [])
        failed = self.typed(2021, 0.1, spread=0.1)
        self.borda("history", "--accept", failed, status=2)
        self.borda("history", "--accept", failed, "--force")
        self.borda("history", "--accept", failed, "--force", status=2)
        self.borda("solve", "--run", 3, status=3)
        self.borda("verify")

    def test_the_daemon_accepts_for_its_clients(self):
        self.start("daemon").expect("is listening")
        self.borda("submit", self.scheme())
        self.borda("wait", 1)
        self.borda("history", "--accept", 1)
        self.borda("history", "--accept", self.typed(2021, 0.1))
        self.assertEqual(len(self.json("history")["weights"]), 4)
        self.assertIn("PASS", (self.folder / "borda-reports/run-1.html").read_text())
