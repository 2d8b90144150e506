"""Tables of weights as laboratories keep them. The values are planted, so none is Borda's own."""

import datetime
import re
import shutil
import zipfile

import openpyxl
from openpyxl.styles import Font

from harness import PROJECT, Case

# T is 0.1 mg heavier than S, whose correction is 0.25 mg with u = 0.02 mg.
SCHEME = """\
lab:
  weights: {weights}
method: design
corrections: none
references: [S]
comparisons: {comparisons}
"""
COMPARISON = "[{a: [T], b: [S], difference: 0.1 mg, u: 0.001 mg}]"
HEADINGS = ["id", "nominal (g)", "correction (mg)", "u (mg)"]
ROWS = [["S", 1000, 0.25, 0.02], ["T", 1000]]
WEIGHTS = "id,nominal (g),correction (mg),u (mg)\nS,1000,0.25,0.02\nT,1000\n"


class TableCase(Case):
    def scheme(self, weights="w.csv", comparisons=COMPARISON):
        return self.write("scheme.yaml", SCHEME.format(weights=weights, comparisons=comparisons))

    def book(self, *sheets, change=None, name="w.xlsx"):
        """Each sheet is a title and its rows."""
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets:
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        if change:
            change(book)
        book.save(self.folder / name)
        return name

    def assert_planted(self, *tables, remarks=()):
        result = self.json("solve", self.scheme(*tables))
        weights = {one["id"]: one for one in result["weights"]}
        self.assertAlmostEqual(weights["T"]["mass_correction_mg"], 0.35, places=8)
        self.assertAlmostEqual(weights["S"]["mass_u_mg"], 0.02, places=10)
        codes = [one["code"] for one in result["findings"]]
        self.assertEqual([one for one in codes if re.match("table|rows", one)], list(remarks))
        return result

    def refusal(self, *tables):
        return self.borda("solve", self.scheme(*tables), status=2).stderr


class SilentMisreads(TableCase):
    def test_a_hidden_sheet_is_not_read_unless_it_is_named(self):
        old = ("2019", [HEADINGS, ["S", 1000, 0.9, 0.02], ROWS[1]])
        for state in ("hidden", "veryHidden"):

            def hide(book):
                book["2019"].sheet_state = state
                book.active = 1

            name = self.book(old, ("2026", [HEADINGS, *ROWS]), change=hide)
            self.assert_planted(name, remarks=["table-part-unused"])
        named = self.json("solve", self.scheme("{file: w.xlsx, sheet: 2019}"))
        self.assertAlmostEqual(named["weights"][1]["mass_correction_mg"], 1.0)
        self.book(old, ("Notes", [["See the other sheet"]]), change=hide)
        self.assertIn("sheet: 2019", self.refusal(name))

    def test_several_sheets_with_a_table_are_not_chosen_among_silently(self):
        table = [HEADINGS, *ROWS]
        self.assert_planted(self.book(("A", table), ("B", table)), remarks=["table-in-doubt"])
        name = self.book(("Cover", [["Register"]]), ("A", table), ("B", table))
        self.assertIn("several sheets have such a table: 'A', 'B'", self.refusal(name))
        self.assertIn("Did you mean 'Cover'?", self.refusal("{file: w.xlsx, sheet: Cuver}"))

    def test_hidden_and_struck_rows_are_left_out_with_a_warning(self):
        rows = [["a", "b", "difference (mg)", "u (mg)"], ["T", "S", 0.3, 0.2], ["T", "S", 0.1, 0.2]]
        self.write("w.csv", WEIGHTS)

        def hide(book):
            book.active.row_dimensions[2].hidden = True

        def strike(book, cells="ABCD"):
            for column in cells:
                book.active[f"{column}2"].font = Font(strike=True)

        def filtered(book):
            hide(book)
            book.active.auto_filter.ref = "A1:D3"
            book.active.auto_filter.add_filter_column(2, ["0.1"])

        for change in (strike, hide):
            name = self.book(("Data", rows), change=change)
            self.assert_planted("w.csv", name, remarks=["rows-left-out"])
        self.assert_planted("w.csv", "{file: w.xlsx, hidden_rows: skip}")
        both = self.json("solve", self.scheme("w.csv", "{file: w.xlsx, hidden_rows: read}"))
        self.assertAlmostEqual(both["weights"][1]["mass_correction_mg"], 0.45)
        both = self.json("solve", self.scheme("w.csv", self.book(("Data", rows), change=filtered)))
        self.assertAlmostEqual(both["weights"][1]["mass_correction_mg"], 0.45)
        self.assertIn("table-in-doubt", [one["code"] for one in both["findings"]])
        self.book(("Data", rows), change=lambda book: strike(book, "C"))
        self.assertIn(":2: error: the cell in column C is struck", self.refusal("w.csv", name))

    def test_a_hidden_column_gives_way_to_a_visible_one(self):
        def hide(book):
            book.active.column_dimensions["C"].hidden = True

        rows = [
            [*HEADINGS[:2], "mass (g)", *HEADINGS[2:]],
            ["S", 1000, 1000.001, 0.25, 0.02],
            ROWS[1],
        ]
        self.assert_planted(self.book(("W", rows), change=hide), remarks=["table-part-unused"])
        name = self.book(("W", [HEADINGS, *ROWS]), change=hide)
        self.assert_planted(name, remarks=["table-in-doubt"])

    def test_no_row_vanishes_for_its_first_letter(self):
        self.write("w.csv", WEIGHTS)
        table = "a,b,difference_mg,u_mg\nT,S,0.1,0.2\n"
        for row, message in (
            ("#REF!,S,0.3,0.2", ":3: error: the cell in column A holds the error #REF!"),
            ("#BEZUG!,S,0.3,0.2", "#BEZUG!"),
            ("#2 repeated,S,0.3,0.2", ":3: error: unknown weight '#2 repeated'"),
        ):
            self.write("c.csv", table + row)
            self.assertIn(message, self.refusal("w.csv", "c.csv"))
        self.write("c.csv", table + "#T,S,0.3,0.2\n")
        self.assert_planted("w.csv", "c.csv", remarks=["rows-left-out"])
        self.write("c.csv", table + "# cleaned, and weighed again\n")
        self.assert_planted("w.csv", "c.csv")
        self.write("c.csv", "note,a,b,difference_mg,u_mg\n,T,S,0,0.2\n#2 repeated,T,S,0.2,0.2\n")
        self.assert_planted("w.csv", "c.csv", remarks=["table-part-unused"])
        self.write("c.csv", (self.folder / "c.csv").read_text(), {"note": "comparison"})
        self.assert_planted("w.csv", "c.csv")

    def test_errors_and_formulas_without_a_value_matter_only_where_they_are_read(self):
        for cell, message in (("#DIV/0!", "holds the error"), ("=0.01*2", "no stored value")):
            name = self.book(("W", [HEADINGS, ["S", 1000, 0.25, cell], ROWS[1]]))
            self.assertRegex(self.refusal(name), f"w.xlsx:2: error: .* column D .*{message}")
            rows = [[*HEADINGS, "Price"], [*ROWS[0], cell], ROWS[1]]
            name = self.book(("W", rows), ("Sums", [[cell]]))
            self.assert_planted(name, remarks=["table-part-unused"])

    def test_the_zero_that_a_writer_stores_for_a_formula_is_no_value(self):
        name = self.book(("W", [HEADINGS, ["S", 1000, "=0.5/2", 0.02], ROWS[1]]))
        with zipfile.ZipFile(self.folder / name) as archive:
            parts = {one: archive.read(one) for one in archive.namelist()}
        for stored in (b"0", b"0.25"):
            with zipfile.ZipFile(self.folder / name, "w") as archive:
                for one, text in parts.items():
                    archive.writestr(one, re.sub(rb"<v ?/>|<v></v>", b"<v>%s</v>" % stored, text))
            if stored == b"0":
                self.assertIn("no stored value", self.refusal(name))
        self.assert_planted(name)

    def test_merged_headings_belong_to_the_columns_below(self):
        rows = [
            ["id", "Nominal", "Conventional mass", None, "Density", None],
            [None, None, "Correction", "u", "value", "u"],
            [None, "g", "mg", "mg", "kg/m³", "kg/m³"],
            ["S", 1000, 0.25, 0.02, 4000, 3],
            ["T", 1000],
        ]

        def merge(book):
            for cells in ("A1:A3", "B1:B2", "C1:D1", "E1:F1", "E4:E5", "F4:F5"):
                book.active.merge_cells(cells)

        self.write("w.csv", "\n".join(",".join(str(one or "") for one in row) for row in rows))
        for name in ("w.csv", self.book(("W", rows), change=merge)):
            reference, other = self.json("solve", self.scheme(name))["weights"]
            self.assertAlmostEqual(reference["conventional_correction_mg"], 0.25, places=6)
            self.assertAlmostEqual(reference["volume_u_cm3"] / reference["volume_cm3"], 3 / 4000)
        # The density is merged over both weights.
        self.assertAlmostEqual(other["volume_cm3"], 250, places=1)

    def test_a_title_that_says_conventional_is_not_overlooked(self):
        self.write("w.csv", "Conventional masses of set 7\n\n" + WEIGHTS)
        self.assert_planted("w.csv", remarks=["table-in-doubt"])

    def test_a_unit_that_only_the_number_format_shows_counts(self):
        def show(book):
            book.active["B2"].number_format = '0" kg"'
            book.active["C2"].number_format = r"0\ \µ\g"

        rows = [HEADINGS, ["S", 1, 250, 0.02], ROWS[1]]
        self.assert_planted(self.book(("W", rows), change=show))

    def test_a_decimal_comma_does_not_slip_into_a_column_of_their_own(self):
        self.write("w.csv", "id,nominal_g,correction_mg,u_mg,box\nS,1000,0,25,0.02,\nT,1000,,,7\n")
        self.assertIn(":2: error: this row has one more comma", self.refusal())
        self.write("w.csv", "Set,7,Class,E1,Owner,us\n" + WEIGHTS, {"0.25": "0,25"})
        self.assertIn(":3: error: this row has one more comma", self.refusal())

    def test_an_expanded_uncertainty_is_never_taken_for_a_standard_one_or_the_reverse(self):
        for headings in ("U (mg),box", "Uncertainty (mg),box", "u (mg),k", "Incertidumbre (mg),k"):
            self.write(
                "w.csv", f"id,nominal_g,correction_mg,{headings}\nS,1000,0.25,0.04,2\nT,1000"
            )
            self.assertIn("columns: {", self.refusal())

    def test_numbers_in_another_unit_than_their_headings(self):
        trial = PROJECT / "tests/trials/humidity-as-fraction"
        shutil.copytree(trial, self.folder, dirs_exist_ok=True)
        scheme = self.folder / "scheme.yaml"
        self.assertRegex(self.borda("solve", scheme, status=2).stderr, "rows.csv:2: .* 45.2 %")
        self.write("rows.csv", (trial / "rows.csv").read_text(), {"0.452": "45.2"})
        found = self.json("solve", scheme)["weights"][1]["mass_correction_mg"]
        self.assertAlmostEqual(found, 0.634, delta=0.0005)
        self.write("rows.csv", "a,b,difference_mg,u_mg,air_density_kg_m3\nT,S,1,1,0.00118")
        self.assertIn("looks like one in g/cm3", self.borda("solve", scheme, status=2).stderr)
        self.write("w.csv", "id,nominal_g,expansion (ppm/K)\nS,1000,4.8e-5")
        self.assertIn("a million times too small", self.refusal())


class OrdinaryFiles(TableCase):
    def volume_of(self, table):
        self.write("w.csv", table)
        return self.json("solve", self.scheme())["weights"][0]["volume_cm3"]

    def test_the_rest_of_the_file_settles_what_a_comma_is(self):
        table = "id;nominal (g);mass (g);volume (cm3)\nS;1000;1000;124,831\nT;1000\n"
        self.assertEqual(self.volume_of(table), 124.831)
        self.assertEqual(self.volume_of(table.replace("124,831", "124,831 cm³")), 124.831)
        tabs = table.replace(";", "\t")
        self.assertEqual(self.volume_of(tabs.replace("1000\t124", "1.000,000 25\t124")), 124.831)
        for text in (tabs, table.replace("1000;124", "1000.00025;124")):
            self.write("w.csv", text)
            self.assertIn("is ambiguous", self.refusal())
        self.write("w.csv", table.replace("T;1000", "T;1.000;;124,5"))
        self.assertIn("'1.000' is ambiguous", self.refusal())

    def test_thousands_that_another_cell_shows(self):
        english = 'id,nominal_g,mass_g,mass_u_mg\nS,"1,000","1,000.00025",0.02\nT,"1,000"'
        for table in (english, "id;nominal_g;mass_g;mass_u_mg\nS;1.000;1.000,00025;0,02\nT;1.000"):
            self.write("w.csv", table)
            self.assert_planted("w.csv")

    def date_in(self, table):
        self.borda("report", self.scheme(table), "-o", self.folder / "r.xlsx")
        sheet = openpyxl.load_workbook(self.folder / "r.xlsx")["Traceability"]
        row = next(row for row in sheet.iter_rows(values_only=True) if row[0] == "S")
        return [cell for cell in row if cell][-1]

    def test_dates_in_any_form(self):
        table = "id;nominal_g;mass_g;calibrated_on\nS;1000;1000;{}\nT;1000;;{}\n"
        for own, other in (
            ("04.03.2026", ""),
            ("4.3.26", ""),
            ("2026/03/04", ""),
            ("4 Mar 2026", ""),
            ("March 4, 2026", ""),
            ("04/03/2026", "31/03/2026"),
            ("3/4/2026", "3/31/2026"),
        ):
            self.write("w.csv", table.format(own, other))
            self.assertEqual(self.date_in("w.csv"), "2026-03-04", own)
        self.write("w.csv", table.format("03/04/2026", ""))
        self.assertIn("'dates: day-first'", self.refusal())
        self.assertEqual(self.date_in("{file: w.csv, dates: month-first}"), "2026-03-04")
        rows = [[*HEADINGS, "calibrated on"], [*ROWS[0], datetime.datetime(2026, 3, 4, 9)], ROWS[1]]
        for code in (
            "DD.MM.YYYY",
            "mmm-yy",
            "[$-F800]dddd\\,\\ mmmm\\ dd",
            "m/d/yy h:mm",
            "General",
        ):

            def show(book):
                book.active["E2"].number_format = code

            self.assertEqual(self.date_in(self.book(("W", rows), change=show)), "2026-03-04", code)

    def test_their_own_columns_are_passed_over_but_not_a_misspelt_key(self):
        own = "Weight,Mark,Mass set,Checked by,Box height (mm),u_mag (mg),u_height (mm)"
        table = WEIGHTS.replace("u (mg)", "u (mg)," + own).replace("0.02", "0.02,x,.,A,MSL,,0,1")
        self.write("w.csv", table)
        result = self.assert_planted("w.csv", remarks=["table-part-unused"])
        self.assertIn("'Weight', 'Mark', 'Mass set', 'Checked by', 'u_mag", result["notes"][0])
        for heading, key in (
            ("Densty (kg/m3)", "density"),
            ("volmue_cm3", "volume"),
            ("instabilty_mg", "instability"),
            ("calibrated_om", "calibrated_on"),
            ("clas", "class"),
        ):
            self.write("w.csv", WEIGHTS, {"u (mg)": "u (mg)," + heading, "0.02": "0.02,125"})
            self.assertIn(f"Did you mean '{key}'?", self.refusal())
            self.assert_planted(f"{{file: w.csv, ignore: [{heading}]}}")
        for heading in ("correction_v_mg", "u_corection (mg)", "corection_u_mg"):
            self.write("w.csv", WEIGHTS, {"u (mg)": heading})
            self.assertIn("Did you mean 'correction_u'?", self.refusal())
        self.write("w.csv", WEIGHTS, {"u (mg)": "u (mg),Drift (mg)", "0.02": "0.02,0.01"})
        self.assert_planted("w.csv", remarks=["table-in-doubt", "table-part-unused"])

    def test_a_register_with_particulars_above_and_totals_below(self):
        rows = [
            ["Set", "7", "Class", "E1", "Certificate", "4687"],
            [],
            [None, *HEADINGS],
            [None, "Kilogram weights"],
            *([None, *row] for row in ROWS),
            [None, "Total", 2000, 0.25],
        ]
        name = self.book(("Cover", [["Register of masses"]]), ("Set 7", rows))
        self.assert_planted(name, remarks=["table-part-unused"] * 2)

    def test_a_row_of_units_that_repeats_the_headings(self):
        self.write("w.csv", WEIGHTS, {"\nS,": "\n-,g,mg,[mg]\nS,"})
        self.assert_planted("w.csv")
        self.write("w.csv", WEIGHTS, {"\nS,": "\n-,g,µg,[mg]\nS,"})
        self.assertIn("w.csv:2: error", self.refusal())

    def test_several_lists_of_weights(self):
        self.write("w.csv", WEIGHTS, {"T,1000\n": ""})
        self.book(("Order", [["Piece", "Size", "Unit"], ["T", 1, "kg"]]))
        order = "{file: w.xlsx, sheet: order, columns: {id: Piece, nominal: Size}}"
        self.assert_planted(f"[w.csv, {order}, {{id: X, nominal: 1 g}}]")
        self.assertRegex(self.refusal("[w.csv, {id: S, nominal: 1 g}]"), "line 2 of .*w.csv")


class Certificates(TableCase):
    def test_the_trials(self):
        shutil.copytree(PROJECT / "tests/trials/own-spreadsheets", self.folder, dirs_exist_ok=True)
        self.book(("Cover", [["Sets"]]), ("Set 7", [HEADINGS, *ROWS]), name="book.xlsx")
        for name in ("standards.yaml", "sheet.yaml", "cycles.yaml"):
            self.borda("check", self.folder / name)
        refusal = self.borda("check", self.folder / "both.yaml", status=2).stderr
        client = re.search(r"\{file: .*\}", refusal)[0]
        reference = self.json("solve", self.scheme(f"[standards.csv, {client}]"))["weights"][0]
        self.assertAlmostEqual(reference["mass_correction_mg"], 0.03)
        self.assertAlmostEqual(reference["mass_u_mg"], 0.25)

    def test_each_way_to_state_an_expanded_uncertainty(self):
        for headings, cells, request in (
            ("U (mg),k", "0.05,2.5", "w.csv"),
            ("mass_U_mg,k", "0.04,2", "w.csv"),
            ("U (k=2) / µg", "±40", "w.csv"),
            ("Expanded uncertainty (mg),Coverage factor", "0.04,2", "w.csv"),
            ("U (mg),k,Volume (cm3),U (cm3),k", "0.06,3,125,0.002,2", "w.csv"),
            ("U (mg)", "0.04", "{file: w.csv, columns: {k: 2}}"),
            ("±", "0.04", "{file: w.csv, columns: {mass_U_mg: column D}, every_row: {k: 2}}"),
        ):
            self.write("w.csv", WEIGHTS, {"u (mg)": headings, "0.02": cells})
            self.assert_planted(request)

    def test_a_value_and_its_uncertainty_in_one_cell(self):
        for heading, cell in (("mass", "1 kg + 0.25 mg ± 40 µg"), ("correction (mg)", "0.25±0.04")):
            self.write("w.csv", f"id,nominal_g,{heading}\nS,1000,{cell}\nT,1000")
            self.assert_planted("{file: w.csv, columns: {k: 2}}")
            self.assertIn("with its 'k'", self.refusal())

    def test_headings_in_capitals(self):
        self.write("w.csv", "ID,NOMINAL_G,CORRECTION_MG,U_MG\nS,1000,0.25,0.04\nT,1000")
        self.assertIn("there is no k", self.refusal())
        head = "ID,NOMINAL_G,CORRECTION_MG,CORRECTION_U_MG"
        self.write("w.csv", head + "\nS,1000,0.25,0.02\nT,1000")
        self.assert_planted("w.csv")
        self.write(
            "w.csv", head + ",K,VOLUME_CM3,VOLUME_U_CM3\nS,1000,0.25,0.04,2,125,0.01\nT,1000"
        )
        self.assert_planted("w.csv", remarks=["table-in-doubt"] * 2)

    def test_the_printed_line_reads_a_certificate_in_spanish(self):
        self.write(
            "w.csv",
            "Certificado 4687\nMarcación;Valor nominal (g);Error en masa convencional (mg);"
            "Incertidumbre (mg);Densidad (kg/m3);Incertidumbre densidad (kg/m3)\n"
            "S;1000;0,25;0,04;8012,217;0,192\nT;1000;-;-;-;-\n",
        )
        request = re.search(r"\{file: .*\}", self.refusal())[0]
        reference = self.json("solve", self.scheme(request))["weights"][0]
        self.assertAlmostEqual(reference["conventional_correction_mg"], 0.25, places=6)
        self.assertAlmostEqual(reference["conventional_u_mg"], 0.02, places=6)
        self.assertAlmostEqual(reference["volume_u_cm3"], 1e6 / 8012.217**2 * 0.096, places=6)

    def test_a_register_in_the_layout_of_msl(self):
        self.write(
            "w.csv",
            "Set name,Mettler 1,Set identifier,MA\n\n"
            "Shape/Mark,Nominal (g),Suffix,Mass value (g),u_cal (ug),u_drift (ug),u_height (mm)\n"
            "cylinder,1000,d,1000.00025,12,16,1\ncylinder,1000,,,,,1\n",
        )
        columns = "id: [Nominal, Suffix], mass_u: u_cal, instability: u_drift"
        scheme = self.scheme(f"{{file: w.csv, columns: {{{columns}}}}}").read_text()
        ids = {"references: [S]": "references: [1000 d]", "[T]": "[1000]", "[S]": "[1000 d]"}
        found = self.json("solve", self.write("ids.yaml", scheme, ids))["weights"]
        self.assertAlmostEqual(found[1]["mass_correction_mg"], 0.35, places=8)
        self.assertAlmostEqual(found[0]["mass_u_mg"], 0.02, places=8)
        self.assertIn("mass_u: u_cal (ug), instability: u_drift (ug)", self.refusal())

    def test_a_map_chooses_among_a_certificates_two_masses(self):
        self.write(
            "w.csv",
            "Marking,Nominal,Mass (g),U (mg),Deviation,U,k\nS,1000,1000.002,0.3,0.25,0.04,2\nT,1000",
        )
        columns = "id: Marking, nominal_g: Nominal, correction_mg: Deviation, mass_U_mg: U, k: k"
        self.assert_planted(
            f"{{file: w.csv, columns: {{{columns}}}}}", remarks=["table-part-unused"]
        )

    def test_a_quote_that_is_not_closed(self):
        self.write("w.csv", WEIGHTS, {"0.25": '"0.25'})
        self.assertIn("w.csv:2: error: a quote is not closed", self.refusal())

    def test_mistakes_in_a_map(self):
        self.write("w.csv", WEIGHTS)
        for columns, message in (
            ("id: Idd", "has no column 'Idd'. Did you mean 'id'?"),
            ("Marking: id", "stands left of the colon"),
            ("nominal_kg: nominal", "the heading 'nominal (g)' says g"),
        ):
            refusal = self.refusal(f"{{file: w.csv, columns: {{{columns}}}}}")
            self.assertRegex(refusal, f"scheme.yaml:2: error: .*{re.escape(message)}")
