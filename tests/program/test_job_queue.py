"""Jobs in real time, on two comparators that share no code with Borda."""

import json
import re
import signal
import subprocess

from harness import NO_LOADING, PROJECT, LabCase
from instruments import Comparator

SECOND = """\
    second: {{driver: mt-sics, port: "{}", capacity: 1011 g, resolution: 1 µg, timeout: 20 s}}
  exchangers:
    table: {{driver: mettler-handler, via: second, positions: 4, timeout: 20 s}}
"""
ELSEWHERE = ", comparator: second}"
# T1 is needed on both comparators, or no weight is.
SHARING = {
    "  - {a: [K2], b: [T2]}\n": "",
    "{a: [T1], b: [T2]}": "{a: [T1], b: [T2]" + ELSEWHERE,
}
APART = {
    "references: [K1]\nchecks: [K2]": "references: [K1, K2]",
    "  - {a: [K1], b: [K2]}\n": "",
    "  - {a: [T1], b: [T2]}\n": "",
    "{a: [K2], b: [T2]}": "{a: [K2], b: [T2]" + ELSEWHERE,
}
BY_HAND = {**NO_LOADING, "exchanger: turntable\n": ""}


def load(comparator, text):
    """As the words of a request say."""
    with comparator.lock:
        comparator.places = {
            int(position): [name] for position, name in re.findall(r"position (\d): (\w\d)", text)
        }


class TwoComparators(LabCase):
    def setUp(self):
        super().setUp()
        self.second = self.device(Comparator, "second")
        self.second.serial_number = "2"
        self.comparators = {"ax1006": self.comparator, "second": self.second}

    def job(self, changes, name="job.yaml"):
        second = {"  exchangers:\n": SECOND.format(self.second.port)}
        return self.scheme({**second, **NO_LOADING, **changes}, name)

    def members(self):
        return {run["run"]: run for job in self.json("status")["runs"] for run in job["runs"]}

    def serve(self, daemon, run):
        daemon.expect(f"run {run}: waiting for the operator")
        self.answer(run)

    def answer(self, run):
        member = self.members()[run]
        load(self.comparators[member["comparator"]], member["next"]["text"])
        self.borda("confirm", run)

    def test_a_job_survives_kills_within_and_between_its_runs(self):
        daemon = self.daemon()
        self.assertIn("job 1", self.borda("submit", self.job(SHARING)).stdout)
        self.at_reading(3 + 6, lambda: daemon.popen.kill() or b"")
        self.serve(daemon, 2)
        daemon.popen.wait()

        daemon = self.daemon()
        daemon.expect("run 3: waiting for the operator")
        daemon.close()

        daemon = self.daemon()
        daemon.expect("run 3: waiting for the operator")
        status = self.borda("status").stdout
        self.assertRegex(status, r"Job 1: running, Four kilograms\n +Done +1 of 2 runs")
        self.assertRegex(status, r"(?s)Next +At second: Load table.*Fetch T1 from ax1006")
        self.at_reading(2 + 3, lambda: daemon.popen.kill() or b"", self.second)
        load(self.second, status)
        self.borda("confirm", 1)
        daemon.popen.wait()

        self.daemon()
        result = self.json("wait", 1)
        self.assert_truth(result)
        self.assertEqual([one["run"] for one in result["voided_cycles"]], [2, 3])
        self.assertIn("Use 'borda history --accept 1'", self.refusal("history", "--accept", 2))
        self.borda("history", "--accept", 1)
        self.assertEqual([one["id"] for one in self.json("history")["weights"]], ["K2", "T1", "T2"])
        self.borda("verify")

    def refusal(self, *arguments):
        return self.borda(*arguments, status=2).stderr

    def test_runs_go_side_by_side_and_no_weight_is_wanted_twice(self):
        daemon = self.daemon()
        self.borda("submit", self.job(APART))
        for _ in range(2):
            daemon.expect("waiting for the operator")
        self.assertEqual(len(self.json("status")["runs"]), 1)
        self.assertIn("say which run", self.refusal("confirm"))
        self.answer(3)
        daemon.expect("run 3: finished")

        # Its comparator is free, but K1 is on the other.
        other = {
            **APART,
            "exchanger: turntable\n": "",
            "{a: [K2], b: [T2]}": "{a: [K1], b: [K2]" + ELSEWHERE,
            "{a: [K1], b: [T1]}": "{a: [K1], b: [T1]" + ELSEWHERE,
        }
        self.borda("submit", self.job(other, "other.yaml"))
        self.assertEqual(self.members()[5]["waiting_for"], "the weight K1, which run 2 needs first")
        self.answer(2)
        self.assert_truth(self.json("wait", 1))
        self.serve(daemon, 5)
        self.borda("wait", 4)

    def test_a_job_is_paused_continued_and_aborted_as_one(self):
        daemon = self.daemon()
        self.borda("submit", self.job(SHARING))
        daemon.expect("run 2: waiting for the operator")
        self.assertEqual(self.members()[3]["waiting_for"], "run 2")
        self.assertEqual(self.json("pause")["state"], "paused")
        self.assertEqual([run["state"] for run in self.members().values()], ["paused"] * 2)
        self.borda("continue")
        self.serve(daemon, 2)
        daemon.expect("run 3: waiting for the operator")
        self.assertIn("is going on", self.refusal("amend", 1, "--finish", "--reason", "x"))
        self.borda("abort", "--yes")
        states = [run["state"] for run in self.json("runs")["runs"]]
        self.assertEqual(states, ["aborted", "finished", "aborted"])

        # In the morning it is closed with what it has, and the rest is made up for.
        closed = self.json("amend", 1, "--finish", "--reason", "The second balance was away")
        self.assertEqual([one["id"] for one in closed["weights"]], ["K1", "K2", "T1"])
        self.assertEqual(self.json("amend", 1, "--repeat", 3, "--reason", "Back")["repeat_run"], 4)
        self.serve(daemon, 4)
        self.assert_truth(self.json("wait", 1))

    def test_a_job_in_the_foreground_is_resumed_or_taken_up(self):
        run = self.start("run", self.job(SHARING))
        run.expect("Press Enter")
        load(self.comparator, run.log)
        run.press_enter()
        run.expect("Load table")
        run.popen.send_signal(signal.SIGINT)
        self.assertEqual(run.finish()[0], 1)
        self.assertIn("borda resume 1", run.log)
        self.assertIn("--partial", self.borda("solve", "--run", 1, status=1).stderr)
        partial = self.json("solve", "--run", 1, "--partial")
        self.assertEqual((partial["partial"], len(partial["weights"])), (True, 3))

        run = self.start("resume", "--json")
        run.expect("Press Enter")
        run.close()
        self.serve(self.daemon(), 3)
        self.assert_truth(self.json("wait", 1))

    def test_repeats_of_a_simulated_job_are_queued_with_their_runs(self):
        self.daemon()
        queued = self.json("submit", self.job(SHARING), "--simulate", "--repeat", 2)
        self.assertEqual(queued["runs"], [1, 4])
        self.assertEqual([run["run"] for run in self.json("wait", 4)["runs"]], [5, 6])

    def test_a_job_is_loaded_early_and_comes_back_from_a_backup(self):
        daemon = self.daemon()
        self.borda("submit", self.job(SHARING), "--at", "+2 h")
        self.assertIn("'borda confirm 2' checks the loads", self.eventually("Load turntable"))
        self.assertIn("waits for run 2", self.refusal("confirm", 3))
        load(self.comparator, self.members()[2]["load_now"])
        self.borda("confirm", 2)
        daemon.expect("the loads are ready")
        self.borda("backup", self.folder / "copy.db")
        daemon.close()

        self.borda("restore", self.folder / "copy.db")
        daemon = self.daemon()
        self.assertIn("To go on: borda continue 2", self.borda("status").stdout)
        self.assertEqual(self.json("wait", 1, status=1)["state"], "failed")

    def eventually(self, words):
        """The daemon works a first loading out in the background."""
        for _ in range(1000):
            if words in (status := self.borda("status").stdout):
                break
        return status

    def test_a_job_file_runs_on_served_instruments(self):
        lab = (PROJECT / "config/job/lab.yaml").read_text(encoding="utf-8")
        table = "exchangers:\n  small: {driver: mettler-handler, via: xpr106, positions: 2}"
        standards = f"weights: {PROJECT / 'config/job/standards.csv'}"
        self.write("lab.yaml", lab, {"exchangers:": table, "weights: standards.csv": standards})
        self.write("order.csv", "id,nominal,density\nA,1 kg,8000 kg/m3\nB,10 g,8000 kg/m3\n")
        job = """
            lab: lab.yaml
            job: {weights: order.csv, by: comparison, standards: E1-A}
            settle: 0 s
            cycles: 2
            simulation: {move_time: 0 s, drift_per_hour: 0 mg}"""
        served = self.folder / "elsewhere/served.yaml"
        served.parent.mkdir()
        server = self.start("simulate", self.write("job.yaml", job), "-o", served, "--json")
        planted = json.loads(server.popen.stdout.readline())["weights"]
        daemon = self.daemon()
        self.borda("submit", served)
        attendant = self.start("attend", 1)
        for _ in range(2):
            attendant.expect("Press Enter")
            attendant.press_enter()
        self.assertEqual(attendant.finish()[0], 0)
        found = {one["id"]: one for one in self.json("wait", 1)["weights"]}
        for one in planted[:2]:
            weight = found[one["id"]]["mass_correction_mg"]
            self.assertAlmostEqual(weight, one["planted_correction_mg"], delta=0.008)
        self.assertNotIn("warning: suspended", daemon.log)


class ByHand(LabCase):
    """Prompt 6 is the second of a cycle. After that is repeated, prompt 11 is the first of the next."""

    def operate(self, process, back_at):
        prompts = 0
        while line := self.next_request(process):
            prompts += 1
            process.expect("Press Enter")
            if prompts in back_at:
                process.popen.stdin.write("b\n")
                process.popen.stdin.flush()
                continue
            with self.comparator.lock:
                self.comparator.by_hand = re.findall(r"(?:Put|leaves|Lift) (\w\d)", line)
            process.press_enter()
            if "is empty" in line or "everything off" in line:
                return
        self.fail("it has ended too soon")

    def next_request(self, process):
        while "waiting for" in (line := process.expect("on the pan", "the pan is empty")):
            pass
        return line

    def assert_taken_back(self, result):
        self.assert_truth(result)
        voided = [(one["comparison"], one["cycle"]) for one in result["voided_cycles"]]
        self.assertEqual(voided, [(1, 2), (1, 2)])
        self.assertEqual({one["cause"] for one in result["voided_cycles"]}, {"taken back"})
        self.assertEqual({one["cycles"] for one in result["comparisons"]}, {2})

    def test_a_step_is_taken_back_at_the_terminal(self):
        run = self.start("run", self.scheme(BY_HAND), "--json")
        self.operate(run, back_at={6, 11})
        self.assert_taken_back(json.loads(run.finish()[1]))

    def test_a_step_is_taken_back_under_the_daemon(self):
        self.daemon()
        self.borda("submit", self.scheme(BY_HAND))
        attendant = self.start("attend")
        self.operate(attendant, back_at={6, 11})
        self.assertEqual(attendant.finish()[0], 0)
        self.assert_taken_back(self.json("wait", 1))

    def test_a_loading_cannot_be_taken_back_nor_confirmed_by_a_stale_answer(self):
        daemon = self.daemon()
        self.borda("submit", self.scheme(NO_LOADING))
        attendant = self.start("attend", stdin=subprocess.PIPE)
        attendant.expect("Press Enter")
        self.assertIn("only a step of weighing", self.borda("back", status=2).stderr)
        self.borda("pause")
        self.borda("continue")
        for _ in range(2):
            daemon.expect("waiting for the operator")
        attendant.press_enter()
        attendant.expect("no longer asks for that")
        self.assertIn("next", self.json("status")["runs"][0])
