"""Raw readings in a logbook's rows, their times, and a logger's file as the air."""

import datetime
import math
import re
import shutil

from harness import PROJECT
from test_layouts import TableCase

SCHEME = """\
lab:
  comparators: {{c: {{sensitivity: 1, resolution: 0.001 mg}}}}
  weights:
    - {{id: S, nominal: 1 kg, volume: 125 cm3, mass: 1 kg}}
    - {{id: T, nominal: 1 kg, volume: 135 cm3}}
    - {{id: U, nominal: 1 kg, volume: 125 cm3}}
method: design
comparator: c
references: [S]
comparisons: {comparisons}
{more}
"""
NO_AIR = "corrections: none"


class LogbookCase(TableCase):
    def scheme(self, comparisons="c.csv", more=NO_AIR):
        return self.write("scheme.yaml", SCHEME.format(comparisons=comparisons, more=more))

    def solved(self, table, more=NO_AIR, request="c.csv"):
        self.write("c.csv", table)
        return self.json("solve", self.scheme(request, more))

    def assert_differences(self, result, *expected):
        """Each is a minus b in mg."""
        found = [round(one["difference_mg"], 9) for one in result["comparisons"]]
        self.assertEqual(found, list(expected))


class Cycles(LogbookCase):
    HEAD = "a,b,A1 (mg),B1 (mg),B2 (mg),A2 (mg)\n"

    def test_rows_of_the_same_loads_are_the_cycles_of_one_comparison(self):
        # By (A1 − B1 − B2 + A2)/2, T's cycles are −1.0 and −1.2, and U's +2.0 and +2.2.
        t1, t2, u1, u2 = "0,1.1,1.2,0.3", "0,1.2,1.2,0", "2,0,0,2", "2.2,0.1,0.2,2.5"
        for rows in (
            f"S,T,{t1}\nS,T,{t2}\nS,U,{u1}\nS,U,{u2}",
            f"S,T,{t1}\n,,{t2}\nS,U,{u1}\n,,{u2}\nMean,,1,1,1,1",
            f"S,T,{t1}\nS,U,{u1}\nS,T,{t2}\nS,U,{u2}",
        ):
            result = self.solved(self.HEAD + rows)
            self.assert_differences(result, -1.1, 2.1)
            self.assertAlmostEqual(result["comparisons"][0]["difference_u_mg"], 0.1)
        numbered = [f"{1 + i % 2},S,T,{row}" for i, row in enumerate((t1, t2, t2, t1))]
        result = self.solved("cycle," + self.HEAD + "\n".join(numbered))
        self.assert_differences(result, -1.1, -1.1)

    def test_a_row_of_means_is_no_cycle_whatever_it_is_called(self):
        self.write(
            "c.csv", f"day,{self.HEAD}1,S,T,0,1,1,0\n1,,,0,1.2,1.2,0\nKeskiarvo,,,0,1.1,1.1,0"
        )
        self.assertIn("c.csv:4: error: 'a' is missing", self.refusal())

    def test_the_order_comes_from_the_headings_or_from_the_key(self):
        # A drift of 0.1 mg a reading, and T is 1 mg heavier.
        def table(headings):
            order = {"ABBA": "A1 B1 B2 A2", "ABA": "A1 B1 A2", "ABAB": "A1 B1 A2 B2"}[kind].split()
            values = {name: i / 10 + (name[0] == "B") for i, name in enumerate(order)}
            row = "S,T,mg,0.01," + ",".join(f"{values[name]:.1f}" for name in headings.split())
            return f"a,b,unit,u_mg,{headings.replace(' ', ',')}\n{row}\n{row}"

        for kind, headings, key in (
            ("ABBA", "A1 B1 B2 A2", ""),
            ("ABBA", "A2 B2 B1 A1", ""),
            ("ABBA", "A1 A2 B1 B2", "cycle: ABBA"),
            ("ABA", "A1 A2 B1", ""),
            ("ABAB", "A1 B1 A2 B2", ""),
        ):
            self.assert_differences(self.solved(table(headings), f"{NO_AIR}\n{key}"), -1)
        self.write("c.csv", table("A1 A2 B1 B2"))
        self.assertIn("Give the scheme a 'cycle'", self.refusal())
        self.assertIn("not one ABA cycle", self.refusal("c.csv", f"{NO_AIR}\ncycle: ABA"))
        self.write("c.csv", self.HEAD + "S,T,0,1,,0\nS,T,0,1,1,0")
        self.assertIn("c.csv:2: error: this cycle lacks its reading B2", self.refusal())

    def test_rounds_of_three_loads(self):
        rows = "S,T,U,0,1.1,-1.8\nS,T,U,0.3,1.4,-1.5\nS,T,U,0.6,1.7,-1.2"
        self.assert_differences(self.solved("a,b,c,A1_mg,B1_mg,C1_mg\n" + rows), -1, 3)

    def test_headings_that_are_all_alike_are_mapped_by_their_places(self):
        table = "Standard;Test;A;B;B;A;Diff\nS;T;0;0,001;0,001;0;1\nS;T;0;0,0012;0,0012;0;1,2"
        places = "A1: column C, B1: column D, B2: column E, A2: column F"
        request = f"{{file: c.csv, columns: {{a: Standard, b: Test, {places}}}}}"
        self.assert_differences(self.solved(table, NO_AIR + "\nunit: g", request), -1.1)

    def test_one_cycle_alone_has_a_warning_and_one_degree_of_freedom(self):
        result = self.solved(self.HEAD + "S,T,0.00,0.11,0.12,0.01")
        self.assertAlmostEqual(result["comparisons"][0]["difference_u_mg"], 0.02 / math.sqrt(20))
        self.assertGreater(result["weights"][1]["mass_coverage_factor"], 10)
        self.assertIn("one-cycle", [one["code"] for one in result["findings"]])

    def test_each_cycle_has_the_air_of_its_row(self):
        # T is 2 mg heavier, and has 10 cm³ more.
        rows = "S,T,0,-9,-9,0,1.1\nS,T,0,-11,-11,0,1.3"
        result = self.solved(self.HEAD.replace("\n", ",air density (kg/m3)\n") + rows, "")
        self.assertAlmostEqual(result["weights"][1]["mass_correction_mg"], 2)
        self.assertAlmostEqual(result["comparisons"][0]["difference_u_mg"], 0)


class Differences(LogbookCase):
    def test_an_expanded_uncertainty_and_the_air_before_and_after(self):
        table = "a,b,difference_mg,U (µg),k,Start,End\nT,S,-10,6,3,1.1,1.3"
        request = "{file: c.csv, columns: {air_density_kg_m3: [Start, End]}}"
        result = self.solved(table, "", request)
        self.assertAlmostEqual(result["weights"][1]["mass_correction_mg"], 2)
        self.assertAlmostEqual(result["comparisons"][0]["difference_u_mg"], 0.002)

    def test_rows_without_loads_are_those_of_a_named_design(self):
        table = "A1_mg,B1_mg,A2_mg,u_mg\n0,1,0,0.1\n0,3,0,0.1\n0,2,0,0.1"
        result = self.solved(table, NO_AIR + "\ndesign: A.1.1\nweights: [S, T, U]")
        self.assert_differences(result, -1, -3, -2)

    def test_a_designed_scheme_finds_its_tables_from_another_folder(self):
        self.write("s.csv", "Mark,nominal,mass,material\nS,1 kg,1 kg,brass")
        self.write("t.csv", "id,nominal,material\nT,1 kg,brass\nU,1 kg,brass")
        scheme = self.write(
            "scheme.yaml",
            "lab: {weights: [{file: s.csv, columns: {id: Mark}}, t.csv]}\n"
            "method: design\nreferences: [S]\nunknowns: [T, U]\n",
        )
        (self.folder / "elsewhere").mkdir()
        self.borda("design", scheme, "--comparisons", 3, "-o", self.folder / "elsewhere/new.yaml")
        self.borda("plan", self.folder / "elsewhere/new.yaml", "--simulate")


class Divisions(TableCase):
    def test_the_mass_codes_3000_lb(self):
        """File V4 of https://github.com/ealfvin-dev/Python-MassCode, with NIST's own output."""
        self.write(
            "w.csv",
            "id,nominal,density (g/cm3),expansion (1/K),correction (mg),u (mg)\n"
            "A,3000 lb,7.232,0.000037,9122,2200\nB,3000 lb,7.1,0.000035,25036\n"
            "C,3000 lb,7.1,0.000035\nsw,500 g,7.84,0.000045,4.958\n",
        )
        self.write(
            "c.csv",
            "a,b,A1 (div),B1 (div),B2 (div),A2 (div)\n"
            "A,B,0.5,11.0,511.4,500.6\nA,C,13,-1.5,498.8,513.2\nB,C,1,-38.0,462.1,500.8\n",
        )
        scheme = self.write(
            "scheme.yaml",
            "lab:\n  weights: w.csv\n"
            "  comparators: {c: {process: {within_sd: 3900 mg, between_sd: 4500 mg}}}\n"
            "method: design\ncomparator: c\nreferences: [A]\nchecks: [B]\ncomparisons: c.csv\n"
            "cycle: double-substitution\nsensitivity_weight: sw\n"
            "air: {temperature: 20.51 °C, density: 1.1493 kg/m3}\n",
        )
        result = self.json("solve", scheme, status=3)
        self.assertAlmostEqual(result["parts"][0]["f"], 4.136, delta=0.0005)
        check, unknown = result["weights"][1:]
        self.assertAlmostEqual(check["t"], 0.47, delta=0.005)
        # The air density is printed to 0.00005 kg/m³, and the volumes differ by 3500 cm³.
        # Borda also weights by the deflection's uncertainty, √(5/3) × 3900 mg in 499932 mg. Least
        # squares by hand with and without it give results that differ by −6.38 and +7.97 mg.
        self.assertAlmostEqual(check["mass_correction_mg"], 28365.03 - 6.38, delta=0.18)
        self.assertAlmostEqual(unknown["mass_correction_mg"], -5876.25 + 7.97, delta=0.18)
        self.assertAlmostEqual(unknown["mass_expanded_u_in_unit"], 0.03284, delta=0.00002)
        self.assertIn("2999.987 lb ± 0.033 lb", self.borda("solve", scheme, status=3).stdout)

    def test_an_uncertainty_is_a_mass_whatever_the_readings_count(self):
        trial = (PROJECT / "tests/trials/divisions.yaml").read_text()
        own_u = {"{process: {within_sd: 0.2 mg}}": "{}", "unit:": "u: 0.2 mg, unit:"}
        for changes in ({}, own_u):
            for unit in ("mg", "div"):
                scheme = self.write("d.yaml", trial, {**changes, "unit: mg": f"unit: {unit}"})
                found = self.json("solve", scheme)["weights"][1]
                self.assertEqual(found["mass_rounded"], "2000.004 00 g ± 0.41 mg")
        scheme = self.write(
            "d.yaml", trial, {"unit: mg": "unit: div", "double-substitution": "ABBA"}
        )
        self.assertIn("need a sensitivity weight", self.borda("solve", scheme, status=2).stderr)


def density_log(start="2026-10-19 11:00:00", minutes=range(11), form="%Y-%m-%d %H:%M:%S"):
    """The air's density rises from 1.1 kg/m³ by 0.01 kg/m³ a minute."""
    first = datetime.datetime.fromisoformat(start)
    return "time;air density (kg/m3)\n" + "".join(
        f"{(first + datetime.timedelta(minutes=one)).strftime(form)};{1.1 + one / 100:.2f}\n"
        for one in minutes
    )


class TimesAndLogs(LogbookCase):
    LOG = "air: {log: log.csv}"
    # T is 2 mg heavier and has 10 cm³ more. At 0, 0.5 and 4 minutes the balance has drifted by 1 mg
    # a minute, and at 0.5 minutes the air has 1.105 kg/m³: B = 0.5 + 2 − 11.05.
    READINGS = "[{{a: [S], b: [T], cycle: ABA, unit: mg, u: 1 µg, readings: [0, -8.55, 4], {}}}]"
    TIMES = 'times: ["2026-10-19 11:00:00", "2026-10-19 11:00:30", "2026-10-19 11:04:00"]'

    def assert_planted(self, times=TIMES, air=LOG):
        result = self.json("solve", self.scheme(self.READINGS.format(times), air))
        self.assertAlmostEqual(result["weights"][1]["mass_correction_mg"], 2, places=9)
        return result

    def refusal_of(self, times=TIMES, air=LOG):
        return self.refusal(self.READINGS.format(times), air)

    def test_the_trial(self):
        trial = PROJECT / "tests/trials/times-and-climate-logs"
        shutil.copytree(trial, self.folder, dirs_exist_ok=True)
        result = self.json("solve", self.folder / "scheme.yaml")
        self.assert_differences(result, -1)
        # By the simplified formula of OIML R 111, which is good to 2.4 parts in 10⁴.
        air = (0.34848 * 1012.9 - 0.009 * 54 * math.exp(0.061 * 22.4)) / (273.15 + 22.4)
        self.assertAlmostEqual(result["comparisons"][0]["air_density_kg_m3"], air, delta=3e-4)
        self.assertEqual(result["measured_on"], "2026-10-19")

    def test_each_reading_has_the_air_of_its_own_time(self):
        self.write("log.csv", density_log())
        self.assert_planted()
        self.assert_planted('time: "19.10.2026 11:00", times: [0 s, 30 s, 4 min]')
        self.write("log.csv", density_log("2026-10-19 23:59:45"))
        self.assert_planted('time: 2026-10-19, times: ["23:59:45", "00:00:15", "00:03:45"]')

    def test_the_times_of_a_logbooks_rows(self):
        self.write("log.csv", density_log("2026-10-19 23:58:00"))
        head = "date,time,a,b,A1_mg,B1_mg,A2_mg\n"
        rows = "19.10.2026,23:59,S,T,0,-9.1,0\n,00:01,S,T,0,-9.3,0\n"
        differences = "time,a,b,difference_mg,u_mg\n2026-10-19 23:59:30,T,S,-9.15,0.01\n"
        each = "date,a,b,A1_mg,A1_time,B1_mg,B1_time,A2_mg,A2_time,u_mg\n"
        each += "2026-10-19,S,T,0,23:58:00,-8.55,23:58:30,4,00:02:00,0.01"
        for table in (head + rows, differences, each):
            result = self.solved(table, self.LOG)
            self.assertAlmostEqual(result["weights"][1]["mass_correction_mg"], 2, places=9)

    def test_logs_as_loggers_write_them(self):
        for log in (
            density_log(form="%d.%m.%Y %H:%M:%S").replace(";1.", ";1,"),
            density_log(form="%m/%d/%Y %I:%M %p"),
            density_log(form="%d-%b-%Y;%H:%M").replace("time", "date;time"),
            density_log(minutes=range(10, -1, -1)),
            "Logger;LB-706\nSerial;123\n\n" + density_log() + "End of data\n",
            density_log().replace("1.19", "ERR"),
        ):
            self.write("log.csv", log)
            self.assert_planted()
        self.write("log.csv", density_log(minutes=[0]))
        self.write("later.csv", density_log(minutes=range(1, 9)))
        self.assert_planted(air="air: {log: [later.csv, log.csv]}")
        first = datetime.datetime(2026, 10, 19, 11)
        rows = [[first + datetime.timedelta(minutes=one), 1.1 + one / 100] for one in range(9)]
        self.book(("Log", [["Czas", "Gęstość"], *rows]), name="log.xlsx")
        columns = "columns: {time: Czas, air_density_kg_m3: Gęstość}"
        self.assert_planted(air=f"air: {{log: {{file: log.xlsx, {columns}}}}}")

    def test_a_polish_log_and_one_without_headings(self):
        # CIPM-2007's check value for that air is 1.1103880232 kg/m³.
        rows = "19.10.2026;11:00;23,0;60;950\r\n19.10.2026;11:10;23,0;60;950\r\n"
        log = "Data;Godzina;Temperatura [°C];Wilgotność [%];Ciśnienie [hPa]\r\n" + rows
        (self.folder / "log.csv").write_bytes(log.encode("cp1250"))
        self.write("bare.csv", rows)
        comparison = '[{a: [T], b: [S], difference: -10 mg, u: 1 ng, time: "2026-10-19 11:05"}]'
        refusal = self.refusal(comparison, "air: {log: {file: log.csv, encoding: windows-1250}}")
        printed = re.search(r"\{file: .*\}", refusal)[0]
        places = "time: [column A, column B], temperature_c: column C, humidity_percent: column D"
        for request in (
            printed,
            f"{{file: bare.csv, columns: {{{places}, pressure_hpa: column E}}}}",
        ):
            found = self.json("solve", self.scheme(comparison, f"air: {{log: {request}}}"))
            self.assertAlmostEqual(found["weights"][1]["mass_correction_mg"], 1.103880232, places=7)

    def test_a_log_in_utc_against_local_times(self):
        self.env["TZ"] = "CET-1CEST,M3.5.0,M10.5.0/3"
        self.write("log.csv", density_log("2026-10-19 09:00:00", form="%Y-%m-%dT%H:%M:%SZ"))
        self.assertIn("UTC+2 h", self.assert_planted()["notes"][0])

    def test_a_log_that_does_not_cover_the_readings_is_refused(self):
        for log, message in (
            (density_log(minutes=range(1, 9)), "11:00:00: its density begins at 2026-10-19 11:01"),
            (density_log(minutes=range(4)), "11:04:00: its density ends at 2026-10-19 11:03"),
            (density_log(minutes=[-2, -1, 0, 1, 9]), "between 2026-10-19 11:01:00 and"),
            (density_log() + density_log("2026-10-19 11:02:00"), "11:04:00 twice"),
            (density_log(form="%H:%M"), "log.csv:2: error: this row has no date"),
        ):
            self.write("log.csv", log)
            self.assertIn(message, self.refusal_of())
        self.write("log.csv", density_log(minutes=[-2, -1, 0, 1, 9]))
        self.assert_planted(air="air: {log: log.csv, longest_gap: 8 min}")

    def test_times_that_cannot_be_right(self):
        self.write("log.csv", density_log())
        for times, message in (
            ("times: [0 s, 30 s]", "3 readings, and 2 times"),
            ("times: [30 s, 30 s, 30 s]", "not later than the one before"),
            ("times: [0, 30, 240]", "lacks a unit"),
            ("times: [0 s, 30 s, 4 min]", "has no date and time"),
        ):
            self.assertIn(message, self.refusal_of(times))

    def test_a_loggers_certificate_its_last_digit_and_a_typed_pressure(self):
        # CIPM-2007's check value for 23 °C, 950 hPa and 60 % is 1.1103880232 kg/m³.
        self.write(
            "log.csv", "time,temp (°C),RH (%)\n2026-10-19 11:00,23.1,60\n2026-10-19 11:10,23.3,60"
        )
        comparison = '[{a: [T], b: [S], difference: -10 mg, u: 1 ng, time: "2026-10-19 11:05"}]'
        air = "air: {log: log.csv, pressure: 950 hPa, temperature: {correction: -0.2 K, u: 0.1 K}}"
        found = self.json("solve", self.scheme(comparison, air))["weights"][1]
        self.assertAlmostEqual(found["mass_correction_mg"], 1.103880232, places=7)
        budget = {line["source"]: line["u_mg"] for line in found["budget"]}
        self.assertAlmostEqual(budget["air density"], 11.1 * 0.1 * 0.0038, delta=0.0002)
        self.assertAlmostEqual(budget["air rounding"], budget["air density"] / 12**0.5, places=5)
        self.assertIn("the log has no pressure", self.refusal(comparison, "air: {log: log.csv}"))
        both = "air: {log: log.csv, pressure: 950 hPa, temperature: 23 °C}"
        self.assertIn("both typed in and in the log", self.refusal(comparison, both))
