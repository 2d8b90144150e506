"""RealMass's workbooks, and weights and measurements in tables."""

import datetime
import json
import zipfile

import openpyxl

import published
from harness import PROJECT, Case

PUBLISHED = PROJECT / "tests/published"


class Import(Case):
    def book(self, name, cells=None, change=None):
        """One of the workbooks that LibreOffice saved, or a copy with some cells changed."""
        file = PUBLISHED / f"realmass/{name}.xlsx"
        if not cells and not change:
            return file
        book = openpyxl.load_workbook(file)
        for place, value in (cells or {}).items():
            sheet, cell = place.split("!")
            book[sheet][cell] = value
        if change:
            change(book)
        book.save(self.folder / f"{name}.xlsx")
        return self.folder / f"{name}.xlsx"

    def solved(self, *arguments):
        scheme = self.write("imported.yaml", self.borda("import", *arguments).stdout)
        return self.json("solve", scheme)

    def assert_published(self, case, result):
        expected = json.loads((PUBLISHED / f"realmass-{case}.expected.json").read_text())
        for tree in (expected["printed"], expected["also"]):
            for row in published.rows_of(expected, tree, result):
                self.assertTrue(published.holds(*row[1:]), row)

    def test_the_manuals_examples_give_its_results(self):
        database = self.book("database")
        self.assert_published("c1-lagrange", self.solved(database, self.book("c1"), "--lagrange"))
        self.assert_published(
            "c1-two-references", self.solved(self.book("c1", {"WP!D3": "R"}), database)
        )
        self.assert_published("c3", self.solved(database, self.book("c3")))
        # For C2 the manual sets the air's uncertainty on the screen.
        self.assert_published(
            "c2", self.solved(self.book("database", {"Info!A2": 0.0001}), self.book("c2"))
        )

    def test_workbooks_as_people_keep_them(self):
        def untidy(book):
            for sheet in book:
                sheet.insert_rows(3)
                sheet.insert_rows(1, 2)
                sheet["A1"] = "Decade of 6 September"
                sheet.title = sheet.title.upper() + " "
                for cell in (cell for row in sheet.iter_rows(min_row=2) for cell in row):
                    if isinstance(cell.value, float) and abs(cell.value) < 1:
                        cell.value = f" {cell.value:.10f}".replace(".", ",").replace("-", "−")

        books = [
            self.book(
                "database", {"Data!P2": "C-17", "Data!Q2": datetime.date(2022, 10, 10)}, untidy
            ),
            self.book("c1", change=untidy),
        ]
        self.assert_published("c1-lagrange", self.solved(*books, "--lagrange"))
        self.assertIn("calibrated_on: 2022-10-10", (self.folder / "imported.yaml").read_text())

    def test_stacking_by_diameter_and_air_from_its_conditions(self):
        stacked = self.solved(
            self.book("database"),
            self.book("c1", change=lambda book: book.remove(book["Pos"])),
            "--stacked",
        )
        self.assertAlmostEqual(stacked["comparisons"][1]["height_difference_cm"], 0.4 - 1.6)
        # The manual's own densities are 1e-4 kg/m³ below those of CIPM-2007.
        by_formula = self.solved(
            self.book("database"), self.book("c2", {f"Meas!G{row}": None for row in range(2, 14)})
        )
        self.assertAlmostEqual(
            by_formula["comparisons"][0]["air_density_kg_m3"], 1.1755, delta=1e-4
        )

    def test_mistakes_are_told_by_sheet_and_row(self):
        for name, cells, message in (
            ("database", {"Data!D3": "1,000"}, "[Data]:3: error: column D: '1,000' is ambiguous"),
            ("database", {"Data!E1": "u (k=1) [mg]"}, "[Data]:1: error: column E is headed"),
            (
                "database",
                {"Data!D3": "=100+0.0001587"},
                "[Data]:3: error: a formula has no stored value",
            ),
            ("c1", {"WP!B4": "50 h"}, "[WP]:4: error: '50 h' of the set 'H15'"),
            ("c1", {"WP!A4": "H16"}, "is not in the sheet Data. Did you mean 'H15'?"),
            ("c1", {"WP!B5": "50 h*"}, "[WP]:5: error: '50 h*' is listed twice"),
            ("c1", {"Pos!G5": "C"}, "[Pos]:5: error: column G"),
            ("c1", {"Meas!A3": 3}, "[Meas]:3: error: row 2 of the design is numbered 3"),
            ("c1", {"Meas!H4": None}, "[Meas]:4: error: column H, its uncertainty, is empty"),
            ("c1", {"WD!B2": 2}, "[WD]:2: error: column B"),
        ):
            books = [self.book(one, cells if one == name else None) for one in ("database", "c1")]
            self.assertIn(message, self.borda("import", *books, status=2).stderr)

    def test_what_is_no_workbook_or_too_large_is_refused(self):
        bomb = self.folder / "bomb.xlsx"
        with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("xl/_rels/workbook.xml.rels", b" " * (70 << 20))
        self.assertIn("over 64 MiB", self.borda("import", bomb, status=2).stderr)
        self.assertIn(
            "save it as .xlsx", self.borda("import", self.write("old.xls", "text"), status=2).stderr
        )

    def test_it_writes_over_nothing(self):
        arguments = ("import", self.book("database"), self.book("c3"), "-o", self.folder / "new")
        self.borda(*arguments)
        self.borda("solve", self.folder / "new/scheme.yaml")
        self.assertIn("exists already", self.borda(*arguments, status=2).stderr)


WEIGHTS = "id,nominal_g,mass,mass_u_mg,volume_cm3\nR,1000,1 kg + 0.25 mg,0.02,125\nT,1000,,,135\n"
MEASUREMENTS = "a,b,difference_mg,u_mg,temperature_c,pressure_hpa,humidity_percent\nT,R,-10.5,0.001,23,950,60\n"
SCHEME = "lab: {weights: weights.csv, comparators: {c: {sensitivity: 1}}}\nmethod: design\ncomparator: c\nreferences: [R]\ncomparisons: measurements.csv\n"


class Tables(Case):
    def setUp(self):
        super().setUp()
        self.write("weights.csv", WEIGHTS)
        self.write("measurements.csv", MEASUREMENTS)
        self.scheme = self.write("scheme.yaml", SCHEME)

    def assert_right(self):
        # CIPM-2007's check value for that air is 1.1103880232 kg/m³.
        found = self.json("solve", self.scheme)["weights"][1]["mass_correction_mg"]
        self.assertAlmostEqual(found, 0.25 - 10.5 + 11.103880232, places=7)

    def test_as_spreadsheets_and_people_save_them(self):
        self.assert_right()
        european = "Weights of 2026\r\n\r\nID;Nominal (g);Mass;Mass u (µg);Volume [cm³]\r\nR;1 000;1000,000 25g;20;125,0\r\nT;1000;;;135\r\n"
        for encoding in ("utf-8-sig", "utf-16", "cp1252"):
            (self.folder / "weights.csv").write_bytes(european.encode(encoding))
            self.assert_right()
        self.write(
            "measurements.csv",
            "A\tB\tDIFFERENCE\tU_UG\tTEMPERATURE\tPRESSURE\tHUMIDITY\nT\tR\t−10500μg\t1\t23 degC\t712.558497 mmHg\t60%\n",
        )
        self.assert_right()

    def test_a_column_of_remarks_is_passed_over(self):
        self.write("weights.csv", WEIGHTS, {"cm3\n": "cm3,Remarks\n", "125\n": "125,cleaned\n"})
        self.assert_right()

    def test_a_percentage_in_a_workbook_is_what_it_shows(self):
        book = openpyxl.Workbook()
        book.active.append(MEASUREMENTS.splitlines()[0].split(","))
        book.active.append(["T", "R", -10.5, 0.001, 23, 950, 0.6])
        book.active["G2"].number_format = "0.0%"
        book.save(self.folder / "measurements.xlsx")
        self.write("scheme.yaml", SCHEME, {"measurements.csv": "measurements.xlsx"})
        self.assert_right()

    def test_what_could_be_misread_is_refused(self):
        for old, new, message in (
            ("mass_u_mg", "mass_U_mg", "expanded"),
            ("volume_cm3", "volum_cm3", "Did you mean 'volume'?"),
            ("R,1000,", 'R,"1,000",', "weights.csv:2: error: nominal: '1,000 g' is ambiguous"),
            ("0.02,125", "0,02,125", "no heading"),
            ("nominal_g", "nominal", "lacks a unit"),
        ):
            self.write("weights.csv", WEIGHTS, {old: new})
            self.assertIn(message, self.borda("solve", self.scheme, status=2).stderr)
