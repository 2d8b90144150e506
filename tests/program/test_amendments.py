"""The morning after: partial results and amendments, against instruments with a known truth."""

import csv
import getpass
import json
import signal
import zipfile

import jsonschema

from harness import PROJECT, LabCase
from instruments import WEIGHTS

MISTYPED = {"correction: 3 Pa": "correction: 3 hPa"}


def codes_in(result):
    return [finding["code"] for finding in result["findings"]]


def masses_in(result):
    return {weight["id"]: weight["mass_correction_mg"] for weight in result["weights"]}


class Amendments(LabCase):
    def amend(self, *arguments, status=0):
        return self.json("amend", 1, *arguments, "--reason", "A good reason", status=status)

    def refusal(self, *arguments):
        return self.borda(*arguments, status=2).stderr

    def stopped_at(self, cycles_done, changes=None):
        """Of five cycles in each of four comparisons, after a load check of four readings."""
        run = self.start("run", self.scheme({"cycles: 2": "cycles: 5", **(changes or {})}))
        self.at_reading(4 + 4 * cycles_done + 2, lambda: run.popen.send_signal(signal.SIGINT))
        self.assertEqual(run.finish()[0], 1)

    def test_a_mistyped_correction_is_mended_and_the_first_result_stays(self):
        first = self.borda("run", self.scheme(MISTYPED), "--json").stdout
        # 297 Pa of 95 000 in air of 1.11 kg/m³, on 0.96 cm³.
        error = masses_in(json.loads(first))["T1"] - WEIGHTS["T1"][0]
        self.assertAlmostEqual(error, 0.0033, delta=0.0007)
        self.borda("history", "--accept", 1)

        mended = self.amend("--from", self.scheme(name="mended.yaml"))
        self.assert_truth(mended)
        self.assertEqual(self.json("solve", "--run", 1), mended)
        self.assertEqual(self.borda("solve", "--run", 1, "--as-printed", "--json").stdout, first)
        self.assertNotEqual(mended["journal_hash"], json.loads(first)["journal_hash"])
        (amendment,) = mended["amendments"]
        self.assertEqual(amendment["user"], getpass.getuser())
        self.assertRegex(amendment["changes"][0], "line 14 is .*3 Pa.* was .*3 hPa")
        schema = json.loads((PROJECT / "schema/result.schema.json").read_text())
        jsonschema.validate(mended, schema)

        self.assertEqual(self.json("history")["weights"], [])
        self.borda("history", "--accept", 1)
        (value,) = self.json("history", "T1")["weights"][0]["values"]
        self.assertEqual(value["correction_mg"], masses_in(mended)["T1"])
        ((text,),) = self.sql("SELECT text FROM events WHERE label = 'amendment'")
        self.assertIn("A good reason", text)
        for kind in ("html", "csv", "json", "xml", "xlsx"):
            file = self.folder / f"borda-reports/run-1-2.{kind}"
            if kind == "xlsx":
                with zipfile.ZipFile(file) as book:
                    content = b"".join(book.read(name) for name in book.namelist())
            else:
                content = file.read_bytes()
            self.assertIn(b"A good reason", content, kind)
        self.borda("verify")

    def test_what_was_measured_cannot_be_amended(self):
        self.borda("run", self.scheme())
        rows = self.sql("SELECT count(*) FROM events")
        for changes, words in (
            ({"cycles: 2": "cycles: 3"}, "the cycles of comparison 1, from 2 ABBA to 3 ABBA"),
            ({"{a: [T1], b: [T2]}": "{a: [T2], b: [T1]}"}, "the loads of comparison 4"),
            ({"  - {a: [T1], b: [T2]}\n": ""}, "the number of comparisons"),
            ({"settle: 0 s": "settle: 9 s"}, "the settling time"),
            ({"1: [K1], 2: [K2]": "1: [K2], 2: [K1]"}, "the procedure"),
            ({"0.312 mg": "0.312"}, "mended.yaml:"),
            ({}, "the same as those of run 1"),
        ):
            with self.subTest(words):
                mended = self.scheme(changes, "mended.yaml")
                self.assertIn(words, self.refusal("amend", 1, "--from", mended, "--reason", "x"))
        for arguments, words in (
            (["--exclude", "5"], "there is no comparison 5"),
            (["--exclude", "1.3"], "no measured cycle 3"),
            (["--exclude", "1,2"], "is not a comparison"),
            (["--repeat", "1.2"], "is not a comparison"),
            (["--finish"], "finished already"),
            (["--finish", "--exclude", "1"], "give one of"),
        ):
            self.assertIn(words, self.refusal("amend", 1, *arguments, "--reason", "x"))
        self.assertIn("needs its reason", self.refusal("amend", 1, "--exclude", 1, "--reason", " "))
        self.assertEqual(self.sql("SELECT count(*) FROM events"), rows)

    def spoil(self, readings):
        """By 0.01 mg, which is too little for the watch on the loads."""

        def hook(command):
            if command != "S" or self.comparator.commands.count("S") not in readings:
                return None
            return f"S S {(self.comparator.indication_mg() + 0.01) / 1000:10.6f} g\r\n".encode()

        self.comparator.before_command = hook

    def test_a_comparison_is_left_out_or_repeated_and_keeps_its_number(self):
        self.spoil({22, 23, 26, 27})  # Both cycles of comparison 3.
        first = self.start("run", self.scheme(), "--json").finish()[1]
        self.assertGreater(abs(masses_in(json.loads(first))["T2"] - WEIGHTS["T2"][0]), 0.003)
        self.comparator.before_command = lambda command: None

        fewer = self.amend("--exclude", 3)
        self.assert_truth(fewer)
        self.assertEqual([one["number"] for one in fewer["comparisons"]], [1, 2, 4])
        self.assertIn("left out already", self.refusal("amend", 1, "--exclude", 3, "--reason", "x"))
        self.assertEqual(self.json("runs")["runs"][0]["verdict"], "pass")

        self.comparator.places = {1: ["K2"], 2: ["T2"]}
        run = self.start("amend", 1, "--repeat", 3, "--reason", "Dust", "--json")
        run.expect("position 2: T2")
        run.expect("Press Enter")
        run.press_enter()
        whole = json.loads(run.finish()[1])
        self.assert_truth(whole)
        self.assertEqual([one.get("run") for one in whole["comparisons"]], [None, None, 2, None])
        self.assertEqual([one["action"] for one in whole["amendments"]], ["exclude", "repeat"])
        self.assertEqual(
            self.start("solve", "--run", 1, "--as-printed", "--json").finish()[1], first
        )

        self.amend("--exclude", 3)
        lost = self.amend("--exclude", 4)
        self.assertEqual(list(masses_in(lost)), ["K1", "K2", "T1"])
        self.assertIn("weights-missing", codes_in(lost))

    def test_one_cycle_is_left_out(self):
        lenient = {"cycles: 2": "cycles: 3\nguards: {most_repeats: 0}"}
        self.spoil({10, 11})  # Cycle 2 of comparison 1.
        first = json.loads(self.start("run", self.scheme(lenient), "--json").finish()[1])
        self.assertGreater(first["comparisons"][0]["sd_mg"], 0.005)
        mended = self.amend("--exclude", "1.2")
        self.assertLess(mended["comparisons"][0]["sd_mg"], 0.001)
        self.assert_truth(mended)
        self.assertEqual([one["cycles"] for one in mended["comparisons"]], [2, 3, 3, 3])

    def test_a_stopped_run_is_solved_in_part_and_then_closed(self):
        self.stopped_at(17)
        partial = self.json("solve", "--run", 1, "--partial")
        self.assert_truth(partial)
        self.assertIs(partial["partial"], True)
        self.assertEqual([one["cycles"] for one in partial["comparisons"]], [5, 5, 5, 2])
        self.assertIn("PARTIAL", self.borda("solve", "--run", 1, "--partial").stdout)
        self.assertIn("partial result cannot", self.refusal("history", "--accept", 1, "--force"))
        report = ["report", "--run", 1, "--partial", "-o"]
        self.assertIn("cannot be certified", self.refusal(*report, self.folder / "x.xml"))
        self.borda(*report, self.folder / "x.csv")
        with open(self.folder / "x.csv", encoding="utf-8") as file:
            row = next(csv.DictReader(file))
        self.assertEqual(row["partial"], "true")
        self.assertEqual(row["left_out"], "Comparison 4 has 2 of its 5 cycles.")

        readings = self.comparator.commands.count("S")
        closed = self.amend("--finish")
        self.assertEqual(masses_in(closed), masses_in(partial))
        self.assertNotIn("partial", closed)
        self.assertIn("cycles-missing", codes_in(closed))
        self.assertEqual(self.comparator.commands.count("S"), readings)
        self.borda("history", "--accept", 1)

    def test_a_partial_result_gives_no_value_to_a_weight_that_is_not_determined(self):
        self.stopped_at(7)
        partial = self.json("solve", "--run", 1, "--partial")
        self.assertEqual(list(masses_in(partial)), ["K1", "K2", "T1"])
        self.assertIn("weights-missing", codes_in(partial))

    def test_an_amendment_of_a_stopped_run_counts_when_it_has_gone_on(self):
        self.stopped_at(0, MISTYPED)
        self.assertIn("no comparison", self.refusal("amend", 1, "--finish", "--reason", "x"))
        self.amend("--from", self.scheme({"cycles: 2": "cycles: 5"}, "mended.yaml"))
        self.assert_truth(self.json("resume"))
        self.assertNotIn("partial", self.json("solve", "--run", 1, "--partial"))

    def test_a_job_keeps_its_plan_when_a_certificate_is_mended(self):
        self.borda("init", "--job", self.folder)
        job = self.folder / "customer-set.yaml"
        first = self.json("run", job, "--simulate")
        # Planned anew, the job would now take S-200g* for its standard.
        standards = (self.folder / "standards.csv").read_text()
        self.write("standards.csv", standards, {"200 g + 0.0121 mg,0.01": "200 g + 0.0211 mg,0.02"})
        self.daemon()
        mended = self.amend("--from", job)
        moved = {id: mass - masses_in(first)[id] for id, mass in masses_in(mended).items()}
        self.assertEqual({id for id in moved if abs(moved[id]) > 1e-6}, {"S-200g", "200g", "200g*"})
        self.assertAlmostEqual(moved["200g"], 0.009, places=5)
        order = (self.folder / "order.csv").read_text()
        self.write("order.csv", order + "more,1 g,E2,brass\n")
        self.assertIn("'more'", self.refusal("amend", 1, "--from", job, "--reason", "x"))
        self.assertIn("amend 1", self.refusal("amend", 2, "--exclude", 1, "--reason", "x"))
        self.assertIn("amended", codes_in(self.json("solve", "--run", 2)))
