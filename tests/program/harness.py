"""Runs the program as its users do."""

import json
import os
import pathlib
import sqlite3
import subprocess
import tempfile
import threading
import unittest

from instruments import WEIGHTS, Comparator, Station

PROJECT = pathlib.Path(__file__).resolve().parents[2]
BORDA = os.environ.get("BORDA", str(PROJECT / "build/borda"))
PATIENCE = 120  # Seconds. Only a failing test waits this long.

SCHEME = """\
lab:
  comparators:
    ax1006: {{driver: mt-sics, port: "{comparator}", serial: 9600 8N1, serial_number: "1123456789",
             capacity: 1011 g, resolution: 1 µg, timeout: 20 s}}
  exchangers:
    turntable: {{driver: mettler-handler, via: ax1006, positions: 4, timeout: 20 s}}
  climate_stations:
    ptu300:
      driver: vaisala
      port: "{station}"
      interval: 200 ms
      stale_after: 60 s
      temperature: {{correction: -0.02 K, U: 0.02 K, k: 2}}
      pressure: {{correction: 3 Pa, U: 6 Pa, k: 2}}
      humidity: {{correction: 0.4 %, U: 1 %, k: 2}}
  weights:
    - {{id: K1, nominal: 1 kg, volume: 124.830 cm3, expansion: 48e-6 /K,
       mass: {{value: 1 kg + 0.312 mg, U: 0.050 mg, k: 2}}}}
    - {{id: K2, nominal: 1 kg, volume: 125.412 cm3, expansion: 48e-6 /K,
       mass: {{value: 1 kg - 0.145 mg, U: 0.050 mg, k: 2}}}}
    - {{id: T1, nominal: 1 kg, volume: 125.790 cm3, expansion: 48e-6 /K}}
    - {{id: T2, nominal: 1 kg, volume: 124.515 cm3, expansion: 48e-6 /K}}
name: Four kilograms
method: design
comparator: ax1006
exchanger: turntable
loading: {{1: [K1], 2: [K2], 3: [T1], 4: [T2]}}
climate: [ptu300]
references: [K1]
checks: [K2]
cycle: ABBA
cycles: 2
settle: 0 s
comparisons:
  - {{a: [K1], b: [K2]}}
  - {{a: [K1], b: [T1]}}
  - {{a: [K2], b: [T2]}}
  - {{a: [T1], b: [T2]}}
"""
NO_LOADING = {"loading: {1: [K1], 2: [K2], 3: [T1], 4: [T2]}\n": ""}


class Process:
    """The program in the background, with its standard error read as it comes."""

    def __init__(self, arguments, program=BORDA, **options):
        self.popen = subprocess.Popen(
            [program, *map(str, arguments)],
            stdin=options.pop("stdin", subprocess.PIPE),
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            **options,
        )
        self.lines = []
        self._taken = 0
        self._ended = False
        self._changed = threading.Condition()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self):
        for line in self.popen.stderr:
            with self._changed:
                self.lines.append(line)
                self._changed.notify_all()
        with self._changed:
            self._ended = True
            self._changed.notify_all()

    @property
    def log(self):
        return "".join(self.lines)

    def expect(self, *texts):
        """The next line of standard error that holds one of the texts."""
        with self._changed:
            while True:
                self._changed.wait_for(
                    lambda: self._ended or self._taken < len(self.lines), PATIENCE
                )
                if self._taken == len(self.lines):
                    raise AssertionError(f"none of {texts} came in:\n{self.log}")
                self._taken += 1
                if any(text in self.lines[self._taken - 1] for text in texts):
                    return self.lines[self._taken - 1]

    def press_enter(self):
        self.popen.stdin.write("\n")
        self.popen.stdin.flush()

    def finish(self):
        """The exit status and standard output."""
        watchdog = threading.Timer(PATIENCE, self.popen.kill)
        watchdog.start()
        output = self.popen.stdout.read()
        status = self.popen.wait()
        watchdog.cancel()
        self._reader.join()
        return status, output

    def close(self):
        self.popen.kill()
        self.popen.wait()
        self._reader.join()
        for stream in (self.popen.stdin, self.popen.stdout, self.popen.stderr):
            if stream:
                stream.close()


class Case(unittest.TestCase):
    program = BORDA

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)
        self.db = self.folder / "borda.db"
        self.places = ["--db", self.db, "--socket", self.folder / "borda.sock"]
        self.env = {"PATH": os.environ["PATH"], "HOME": str(self.folder), "TZ": "UTC"}

    def device(self, kind, link=None):
        device = kind(self.folder / link if link else None)
        self.addCleanup(device.close)
        return device

    def write(self, name, text, changes=None):
        for old, new in (changes or {}).items():
            self.assertIn(old, text)
            text = text.replace(old, new)
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def start(self, *arguments, **options):
        process = Process([*arguments, *self.places], self.program, env=self.env, **options)
        self.addCleanup(process.close)
        return process

    def daemon(self, settings=None):
        config = ["--config", self.write("daemon.yaml", settings)] if settings else []
        process = self.start("daemon", *config)
        process.expect("is listening")
        return process

    def borda(self, *arguments, status=0, under=(), **options):
        options = {"stdout": subprocess.PIPE, **options}
        done = subprocess.run(
            [*under, self.program, *map(str, [*arguments, *self.places])],
            stdin=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            timeout=PATIENCE,
            env=self.env,
            **options,
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def json(self, *arguments, status=0):
        return json.loads(self.borda(*arguments, "--json", status=status).stdout)

    def sql(self, statement):
        connection = sqlite3.connect(f"file:{self.db}?mode=ro", uri=True)
        try:
            return connection.execute(statement).fetchall()
        finally:
            connection.close()


class LabCase(Case):
    """With a comparator on a pty and a station on a TCP port."""

    def setUp(self):
        super().setUp()
        self.comparator = self.device(Comparator, "comparator")
        self.station = self.device(Station)

    def scheme(self, changes=None, name="night.yaml", comparator=None):
        ports = {"comparator": (comparator or self.comparator).port, "station": self.station.port}
        return self.write(name, SCHEME.format(**ports), changes)

    def at_reading(self, number, action, comparator=None):
        """Calls `action` when the comparator is asked for that reading, counted from now.

        The reply is lost if the action gives b"". Gives an event that is set afterwards.
        """
        comparator = comparator or self.comparator
        before = comparator.commands.count("S")
        done = threading.Event()

        def hook(command):
            if command != "S" or comparator.commands.count("S") != before + number:
                return None
            reply = action()
            done.set()
            return reply

        comparator.before_command = hook
        return done

    def assert_truth(self, result):
        """The comparator has no noise, so only its rounding to 1 µg is left."""
        self.assertEqual(len(result["weights"]), len(WEIGHTS))
        for weight in result["weights"]:
            self.assertAlmostEqual(
                weight["mass_correction_mg"],
                WEIGHTS[weight["id"]][0],
                delta=0.001,
                msg=weight["id"],
            )
        self.assertEqual(result["verdict"], "pass")
        self.assertIs(result["simulated"], False)
