"""`borda run` against instruments in another process."""

import json
import re
import unittest

from harness import NO_LOADING, PROJECT, LabCase
from instruments import AIR_DENSITY, Comparator, Station


class Run(LabCase):
    def test_recovers_the_planted_masses_and_records_everything(self):
        done = self.borda("run", self.scheme(), "--json")
        result = json.loads(done.stdout)
        self.assert_truth(result)
        self.assertAlmostEqual(result["comparisons"][0]["air_density_kg_m3"], AIR_DENSITY, 8)
        self.assertEqual(self.comparator.level, "top")
        self.assertEqual(self.borda("solve", "--run", 1, "--json").stdout, done.stdout)

        rows = self.sql("SELECT raw, value_mg FROM readings WHERE instrument = 'ax1006'")
        self.assertEqual(len(rows), self.comparator.commands.count("S"))
        self.assertEqual(len(rows), 4 + 4 * 2 * 4)
        for raw, value_mg in rows:
            self.assertAlmostEqual(float(raw.split()[2]) * 1000, value_mg, 9)
        sent = self.sql(
            "SELECT raw FROM traffic WHERE direction = 'sent' AND instrument <> 'ptu300'"
        )
        self.assertEqual([raw for raw, in sent], self.comparator.commands)
        raw_climate = (
            "SELECT DISTINCT round(temperature_c, 3) FROM readings WHERE purpose = 'climate'"
        )
        self.assertEqual(self.sql(raw_climate), [(23.02,)])
        self.assertEqual(set(self.station.commands), {"S", "?", "SEND"})

        log = (self.folder / "borda.log").read_text()
        self.assertRegex(
            log, r"run 1: comparison 2/4 K1 − T1, cycle 2/2: B T1 on position 3 reads -?0"
        )
        self.assertRegex(log, r"cycle 2/2: difference .* sd .* air density 1.11039 kg/m³, finish ")

    def test_other_dialects_give_the_same_masses(self):
        self.comparator = self.device(Comparator)
        self.comparator.levels = ["top", "panbraking", "weighing", "calibration"]
        self.comparator.level = "calibration"
        self.comparator.unit, self.comparator.per_mg, self.comparator.decimals = "\xb5g", 1e3, 0
        self.station = self.device(Station, "station")
        self.station.echo = False
        self.comparator.bytewise = self.station.bytewise = True
        self.assert_truth(self.json("run", self.scheme({"ABBA": "RTR"})))
        self.assertEqual(self.comparator.level, "top")

    def test_the_published_form_of_a_scheme(self):
        case = PROJECT.parent / "shared/cases/live-four-kilograms.yaml"
        if not case.exists():
            self.skipTest("needs ../shared/cases")
        changes = {
            "/dev/serial/by-id/usb-example-if00-port0": self.comparator.port,
            "tcp://localhost:4001": self.station.port,
            "settle: 35 s": "settle: 0 s",
        }
        self.assert_truth(self.json("run", self.write("live.yaml", case.read_text(), changes)))

    def test_tells_the_operator_what_goes_where(self):
        run = self.start(
            "run", self.scheme({**NO_LOADING, "positions: 4": "positions: 3"}), "--json"
        )
        for number in (1, 2):
            run.expect(f"Load turntable like this (loading {number} of 2):\n")
            lines = [run.expect("  position").split() for _ in range(3)]
            self.assertEqual(self.comparator.level, "top")
            self.comparator.places = {int(words[1][0]): [words[2]] for words in lines}
            run.expect("Press Enter")
            run.press_enter()
        status, output = run.finish()
        self.assertEqual(status, 0, run.log)
        self.assert_truth(json.loads(output))

    def test_prompts_for_each_load_without_an_exchanger(self):
        run = self.start("run", self.scheme({**NO_LOADING, "exchanger: turntable\n": ""}), "--json")
        for _ in range(4 * 2 * 4 + 1):
            run.expect("Press Enter")
            prompt = [line for line in run.lines if re.match("Put|Lift|Remove", line)][-1]
            self.comparator.by_hand = re.findall(r"([KT][12]) (?:on the pan|and put)", prompt)
            run.press_enter()
        status, output = run.finish()
        self.assertEqual(status, 0, run.log)
        self.assert_truth(json.loads(output))
        self.assertEqual(self.comparator.by_hand, [])

    def test_stops_when_the_operator_is_needed_and_nobody_is_there(self):
        done = self.borda("run", self.scheme(NO_LOADING), status=1)
        self.assertIn("standard input has ended", done.stderr)
        self.assertNotIn("SINK", self.comparator.commands)

    def test_bad_input_moves_and_stores_nothing(self):
        done = self.borda("run", self.scheme({"b: [T1]": "b: [T7]"}), status=2)
        self.assertRegex(done.stderr, r"night.yaml:\d+: error: unknown weight 'T7'")
        self.assertEqual(self.comparator.commands + self.station.commands, [])
        self.assertFalse(self.db.exists())

    def test_another_balance_is_refused_before_anything_moves(self):
        self.comparator.serial_number = "42"
        done = self.borda("run", self.scheme(), status=1)
        self.assertIn(
            "serial number '42' answered, but the lab file says '1123456789'", done.stderr
        )
        self.assertEqual(set(self.comparator.commands), {"@"})

    def test_an_empty_position_is_found_before_the_first_cycle(self):
        del self.comparator.places[3]
        done = self.borda("run", self.scheme(), status=1)
        self.assertIn("T1 on position 3", done.stderr)
        self.assertEqual(self.sql("SELECT count(*) FROM readings WHERE purpose = 'cycle'"), [(0,)])
        self.assertEqual(self.comparator.level, "top")

    def test_a_missing_port_is_reported_and_the_run_can_be_resumed(self):
        port = self.folder / "later"
        done = self.borda("run", self.scheme({self.comparator.port: str(port)}), status=1)
        self.assertIn("is the adapter plugged in?", done.stderr)
        port.symlink_to(self.comparator.port)
        self.assert_truth(self.json("resume"))

    def test_a_failed_check_exits_3_and_still_prints_the_result(self):
        result = self.json("run", self.scheme({"1 kg - 0.145 mg": "1 kg + 0.145 mg"}), status=3)
        self.assertEqual(result["verdict"], "fail")
        self.assertIn("K2 disagrees", result["reasons"][0])


class Simulate(LabCase):
    def test_served_instruments_give_the_planted_masses_and_mark_the_run(self):
        scheme = self.scheme(
            {"settle: 0 s": "settle: 0 s\nsimulation: {move_time: 0 s, noise: 0 mg}"}
        )
        served = self.start("simulate", scheme, "--json", "-o", self.folder / "served.yaml")
        offer = json.loads(served.popen.stdout.readline())
        self.assertRegex(offer["instruments"][0]["port"], "^/dev/pts/")
        self.assertRegex(offer["instruments"][2]["port"], "^tcp://127.0.0.1:")

        result = self.json("run", self.folder / "served.yaml")
        planted = {weight["id"]: weight["planted_correction_mg"] for weight in offer["weights"]}
        for weight in result["weights"]:
            self.assertAlmostEqual(weight["mass_correction_mg"], planted[weight["id"]], delta=0.001)
        self.assertIs(result["simulated"], True)
        self.assertEqual(self.comparator.commands, [])
        served.popen.terminate()
        self.assertEqual(served.finish()[0], 0)

    def test_a_whole_lab_can_be_served(self):
        served = self.start("simulate", PROJECT / "config/lab.yaml", "--json")
        offer = json.loads(served.popen.stdout.readline())
        names = [instrument["name"] for instrument in offer["instruments"]]
        self.assertEqual(names, ["ax1006", "turntable", "xpr2004", "pace", "ptu300"])
        served.expect("turntable holds K1 on 1, K2 on 2, T1 on 3, T2 on 4")


if __name__ == "__main__":
    unittest.main()
