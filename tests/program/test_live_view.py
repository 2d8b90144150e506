"""What can be seen of a run while it measures: in the log, in `status` and on its page."""

import json
import signal
import unittest

from prometheus_client import parser
from prometheus_client.openmetrics import parser as strict

from harness import PROJECT
from instruments import WEIGHTS
from midway import MidwayCase


class Provisional(MidwayCase):
    def assert_two_comparisons(self, process):
        process.expect("provisional result from 2 comparisons")
        self.assertRegex(process.expect("provisional K2"), r"mass 1 kg − 0\.14\d\d mg, U = 0\.05")
        (run,) = self.json("status")["runs"]
        result = run["provisional"]
        self.assertIs(result["partial"], True)
        self.assertEqual([one["id"] for one in result["weights"]], ["K1", "K2", "T1"])
        for one in result["weights"]:
            self.assertAlmostEqual(one["mass_correction_mg"], WEIGHTS[one["id"]][0], delta=0.001)
        self.assertRegex(self.borda("status").stdout, r"\n +T1: mass 1 kg . \d\.\d{4} mg, U = ")
        return run

    def test_a_foreground_run_is_in_the_log_in_status_and_on_its_page(self):
        go_on = self.hold_at()
        process = self.start("run", self.held_scheme(), "--json")
        run = self.assert_two_comparisons(process)
        self.assertEqual((run["state"], run["cycles_done"], run["cycles"]), ("running", 4, 8))
        page = self.page_with("T1: mass")
        self.assertIn("PROVISIONAL", page)
        self.assertNotIn("PASS", page)
        self.assertNotIn("Checked by", page)

        go_on.set()
        self.assert_truth(json.loads(process.finish()[1]))
        self.assertNotIn("PROVISIONAL", self.page.read_text())
        self.assertNotIn("refresh", self.page.read_text())
        self.assertEqual({one.stem for one in self.page.parent.iterdir()}, {"run-1"})
        self.assertIn("no daemon answers", self.borda("status", status=1).stderr)

    def test_a_daemon_has_it_also_after_a_restart_and_the_page_follows_the_state(self):
        go_on = self.hold_at()
        daemon = self.daemon()
        self.borda("submit", self.held_scheme({"settle:": "monte_carlo: 10000000\nsettle:"}))
        self.assert_two_comparisons(daemon)
        self.borda("pause")
        go_on.set()
        self.page_with("paused on request")
        daemon.popen.terminate()
        daemon.finish()

        self.daemon()
        self.until(lambda: "provisional" in self.json("status")["runs"][0])
        self.borda("abort")
        self.assertNotIn("refresh", self.page_with("aborted on request"))

    def test_an_interrupted_run_says_so_and_its_page_gives_way_to_the_report(self):
        go_on = self.hold_at()
        process = self.start("run", self.held_scheme())
        process.expect("provisional result from 2")
        process.popen.send_signal(signal.SIGINT)
        go_on.set()  # It waits for the reading that it has asked for.
        process.finish()
        self.assertIn("interrupted by a signal", self.page.read_text())
        self.assert_truth(self.json("resume"))
        self.assertIn("PASS", self.page.read_text())

    def test_an_earlier_report_is_never_overwritten(self):
        self.page.parent.mkdir()
        self.page.write_text("all that is left of another run 1")
        self.borda("run", self.scheme())
        self.assertEqual(self.page.read_text(), "all that is left of another run 1")
        self.assertIn("PASS", self.page.with_stem("run-1-2").read_text())
        self.assertEqual(len(list(self.page.parent.iterdir())), 6)

    def test_a_folder_that_cannot_be_written_costs_one_warning(self):
        self.page.parent.write_text("a file in its place")
        go_on = self.hold_at()
        process = self.start("run", self.held_scheme(), "--json")
        process.expect("the provisional page cannot be kept up to date")
        go_on.set()
        self.assert_truth(json.loads(process.finish()[1]))
        self.assertEqual(process.log.count("cannot be kept up to date"), 1)

    def test_a_check_weight_that_is_off_shows_after_the_first_comparison(self):
        self.hold_at(4 + 8 + 2)
        process = self.start("run", self.held_scheme({"1 kg - 0.145 mg": "1 kg - 0.545 mg"}))
        process.expect("from 1 comparison; a quality check fails so far")
        self.assertIn("K2", process.expect("provisional failure [known-value-disagrees]"))

    def test_a_job_is_shown_as_one_result(self):
        log = self.borda("run", PROJECT / "config/job/customer-set.yaml", "--simulate").stderr
        order = (PROJECT / "config/job/order.csv").read_text().splitlines()[1:]
        for weight in order:
            self.assertIn(f"job 1 (simulated): provisional {weight.split(',')[0]}: ", log)


class Metrics(MidwayCase):
    def samples(self):
        text = self.borda("status", "--metrics").stdout
        older, newer = (
            {
                (one.name, *(value for _, value in sorted(one.labels.items()))): one.value
                for family in reader.text_string_to_metric_families(text)
                for one in family.samples
            }
            for reader in (parser, strict)
        )
        self.assertEqual(older, newer)
        return newer

    def test_both_of_prometheus_s_parsers_read_them(self):
        self.assertEqual(self.samples(), {("borda_up",): 0})
        go_on = self.hold_at()
        daemon = self.daemon()
        self.assertEqual(self.samples()["borda_last_reading_timestamp_seconds",], 0)
        odd = {"id: T1": "id: 'T\"\\1'", "3: [T1]": "3: ['T\"\\1']"}
        odd.update({f"{side}: [T1]": f"{side}: ['T\"\\1']" for side in "ab"})
        self.borda("submit", self.held_scheme(odd))
        daemon.expect("provisional result from 2")
        self.until(lambda: self.comparator.commands.count("S") == 22)
        samples = self.samples()
        ((last,),) = self.sql("SELECT max(utc_us) / 1e6 FROM journal WHERE kind = 'reading'")
        self.assertAlmostEqual(samples["borda_last_reading_timestamp_seconds",], last, 5)
        self.assertEqual(samples["borda_run_state", "ax1006", "1", "running"], 1)
        self.assertEqual(samples["borda_run_cycles_done", "ax1006", "1"], 4)
        grams = samples["borda_provisional_correction_grams", "ax1006", "mass", "1", 'T"\\1']
        self.assertAlmostEqual(1000 * grams, WEIGHTS["T1"][0], delta=0.001)

        go_on.set()
        self.borda("wait", 1)
        self.assertGreater(self.samples()["borda_last_reading_timestamp_seconds",], last)
        self.assertIn("two formats", self.borda("status", "--metrics", "--json", status=2).stdout)


if __name__ == "__main__":
    unittest.main()
