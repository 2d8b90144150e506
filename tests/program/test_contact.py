"""First contact, serial servers, Modbus and captures, against peers that are not ours."""

import ctypes
import fcntl
import json
import os
import pty
import select
import socket
import struct
import subprocess
import termios
import threading
import time
import tty

from harness import PATIENCE, Case, LabCase


class Probe(LabCase):
    def probe(self, *arguments, status=0, changes=None):
        found = self.json("probe", self.scheme(changes), *arguments, status=status)
        return {one["name"]: one for one in found["instruments"]}

    def test_says_who_answered_and_moves_nothing(self):
        self.comparator.level = "weighing"
        found = self.probe()
        self.assertEqual(found["ax1006"]["serial_number"], "1123456789")
        self.assertIn("value_mg", found["ax1006"])
        self.assertEqual(found["turntable"]["reading"], "position 3 at the weighing level")
        self.assertEqual(found["ptu300"]["pressure_hpa"], 949.97)
        self.assertEqual(set(self.comparator.commands), {"I4", "I2", "SI", "IDENTIFY", "STATUS"})

    def test_says_how_to_get_more_digits_and_fails_a_station_that_a_run_would_refuse(self):
        entry = f"driver: vaisala, port: '{self.station.port}'"
        lab = self.write("lab.yaml", f"climate_stations: {{s: {{{entry}}}}}")
        self.assertNotIn("FORM", self.borda("probe", lab).stdout)
        line = b"P= 1013.2 hPa T= 31.1 'C RH= 38.3 %RH\r\n"
        self.station.before_command = lambda command: line if command == "SEND" else None
        self.assertIn('FORM 6.3 "P=" P', self.borda("probe", lab).stdout)
        line = line.replace(b"31.1", b"71.1")
        self.assertIn("impossible in a room", self.borda("probe", lab, status=1).stdout)

    def test_tells_the_troubles_apart(self):
        quick = {"1 µg, timeout: 20 s": "1 µg, timeout: 300 ms", "exchanger: turntable\n": ""}
        quick["loading: {1: [K1], 2: [K2], 3: [T1], 4: [T2]}\n"] = ""
        even = bytes(byte | bin(byte).count("1") % 2 << 7 for byte in b"ET\r\n")
        for reply, problem, remedy in (
            (b"", "silence", "Check the power"),
            (b"\xf8\x00\x80\r\n", "garbage", "baud rate"),
            (b"N     +    0.026 g  \r\n", "garbage", "'driver' fits"),
            (even, "parity", "7E1"),
            (b'I4 A "9"\r\n', "wrong-instrument", "serial_number"),
        ):
            self.comparator.before_command = lambda command, reply=reply: reply
            found = self.probe(status=1, changes=quick)["ax1006"]
            self.assertEqual(found["problem"], problem)
            self.assertIn(remedy, found["message"])

        with open(self.comparator.port, "rb", buffering=0) as port:
            fcntl.flock(port, fcntl.LOCK_EX)
            self.assertEqual(self.probe(status=1)["ax1006"]["problem"], "in-use")

    def test_tells_a_stream(self):
        server = socket.create_server(("127.0.0.1", 0))
        self.addCleanup(server.close)
        port = f"tcp://127.0.0.1:{server.getsockname()[1]}"
        lab = f"comparators: {{c: {{driver: mt-sics, port: '{port}', timeout: 900 ms}}}}"
        process = self.start("probe", self.write("lab.yaml", lab), "--json")
        with server.accept()[0] as connection:
            connection.sendall(b"0.026 g  \r\n" + b"+    0.026 g  \r\n" * 5)
            output = process.finish()[1]
        self.assertEqual(json.loads(output)["instruments"][0]["problem"], "streaming")

    def test_tells_a_forbidden_port(self):
        lab = f"comparators: {{c: {{driver: mt-sics, port: {os.path.realpath(self.comparator.port)}}}}}"
        os.chmod(self.comparator.port, 0)
        # Root may open anything, unless it gives that right up.
        limit = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
        done = self.borda("probe", self.write("lab.yaml", lab), status=1, under=limit)
        self.assertIn("dialout", done.stdout)

    def test_finds_the_serial_settings(self):
        def at_4800_only(command):
            return None if self.comparator.mode()[4] == termios.B4800 else b"\xf8\r\n"

        self.comparator.before_command = at_4800_only
        scheme = self.scheme({"1 µg, timeout: 20 s": "1 µg, timeout: 300 ms"})
        printed = self.borda("probe", scheme, "--scan", "ax1006").stdout
        self.assertIn('serial: 4800 8N1\nserial_number: "1123456789"', printed)

    def test_a_scan_ends_at_clean_text_of_another_protocol(self):
        self.comparator.before_command = lambda command: b"N     +    0.026 g  \r\n"
        scheme = self.scheme({"1 µg, timeout: 20 s": "1 µg, timeout: 300 ms"})
        printed = self.borda("probe", scheme, "--scan", "ax1006", status=1).stdout
        self.assertIn("At 9600 8N1 it sends clean text", printed)

    def test_sets_framing_and_flow_control(self):
        modes = []
        self.comparator.before_command = lambda _: modes.append(self.comparator.mode())
        self.probe(changes={"9600 8N1": "2400 8N2 rtscts"})
        self.assertEqual(modes[-1][4], termios.B2400)
        self.assertTrue(modes[-1][2] & termios.CSTOPB and modes[-1][2] & termios.CRTSCTS)
        self.probe(changes={"9600 8N1": "300 7M1 xonxoff"})
        self.assertTrue(modes[-1][0] & termios.IXON and not modes[-1][2] & termios.CRTSCTS)

    def test_a_byte_with_a_framing_error_is_not_passed_on_at_any_parity(self):
        # By termios(3), such a byte arrives as NUL only if INPCK is set, and IGNPAR and PARMRK not.
        modes = []
        self.comparator.before_command = lambda _: modes.append(self.comparator.mode())
        for framing in ("8N1", "8N2", "7E1"):
            entry = f"driver: mt-sics, port: {self.comparator.port}, serial: 9600 {framing}"
            self.borda("probe", self.write("lab.yaml", f"comparators: {{c: {{{entry}}}}}"))
            flags = termios.INPCK | termios.IGNPAR | termios.PARMRK | termios.IGNBRK
            self.assertEqual(modes[-1][0] & flags, termios.INPCK, framing)


class Capture(LabCase):
    def test_a_replay_meets_the_same_fault_and_gives_the_same_masses(self):
        capture = self.folder / "night.capture"
        self.at_reading(7, lambda: b"S S 3.\x0012 g\r\n")
        live = self.json("run", self.scheme(), "--capture", capture)
        self.assertIn(r"< S S 3.\x0012 g\r\n", capture.read_text())
        asked = len(self.comparator.commands)

        again = self.json("run", self.scheme(), "--replay", capture)
        self.assertEqual(len(self.comparator.commands), asked)
        self.assertIs(again["simulated"], True)
        self.assertEqual(again["voided_cycles"][0]["reason"], live["voided_cycles"][0]["reason"])
        self.assert_truth({**again, "simulated": False})

        capture.write_text("".join(capture.read_text().splitlines(True)[:150]))
        self.borda("run", self.scheme(), "--replay", capture, status=1)
        self.assertEqual(self.sql("SELECT state FROM heads WHERE run = 3"), [("aborted",)])
        self.assertIn(
            "exists already",
            self.borda("probe", self.scheme(), "--capture", capture, status=2).stderr,
        )

    def test_a_probe_that_greeted_a_mettler_with_a_reset_still_replays(self):
        said = ["> @\\r\\n", '< I4 A "7"\\r\\n', "> SI\\r\\n", "< S S 1.000 g\\r\\n"]
        capture = self.write("old.capture", "".join(f"utc 0 /dev/a {one}\n" for one in said))
        lab = self.write("lab.yaml", "comparators: {c: {driver: mt-sics, port: /dev/a}}")
        found = self.json("probe", lab, "--replay", capture)["instruments"][0]
        self.assertEqual((found["serial_number"], found["value_mg"]), ("7", 1000))


class Ser2net(LabCase):
    def serve(self, protocol):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        settings = (
            f"connection: &one\n  accepter: {protocol}tcp,127.0.0.1,{port}\n"
            f"  connector: serialdev(nouucplock),{self.comparator.port},9600n81,local\n"
            "  options:\n    kickolduser: true\n    chardelay: false\n"
        )
        command = ["/usr/sbin/ser2net", "-n", "-u", "-c", self.write("ser2net.yaml", settings)]
        server = subprocess.Popen(command, stderr=subprocess.DEVNULL)
        self.addCleanup(server.wait)
        self.addCleanup(server.kill)
        # It gives no sign when it listens, but the kernel's table does.
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline and server.poll() is None:
            with open("/proc/net/tcp", encoding="ascii") as table:
                if f":{port:04X} 00000000:0000 0A" in table.read():
                    return f"127.0.0.1:{port}"
        self.fail("ser2net does not listen")

    def run_through(self, url):
        changes = {self.comparator.port: url, "9600 8N1": "4800 8N1"}
        self.assert_truth(self.json("run", self.scheme(changes)))

    def test_raw_tcp(self):
        self.run_through("tcp://" + self.serve(""))

    def test_telnet(self):
        self.run_through("telnet://" + self.serve("telnet,"))

    def test_rfc2217_sets_the_servers_port(self):
        speeds = set()
        self.comparator.before_command = lambda _: speeds.add(self.comparator.mode()[4])
        self.run_through("rfc2217://" + self.serve("telnet(rfc2217),"))
        self.assertEqual(speeds, {termios.B4800})

    def test_a_server_without_rfc2217_is_named(self):
        scheme = self.scheme({self.comparator.port: "rfc2217://" + self.serve("telnet,")})
        self.assertIn("does not speak RFC 2217", self.borda("probe", scheme, status=1).stdout)


class Mapping(ctypes.Structure):
    """libmodbus's modbus_mapping_t."""

    _fields_ = [
        ("sizes", ctypes.c_int * 8),
        ("other_tables", ctypes.c_void_p * 3),
        ("registers", ctypes.POINTER(ctypes.c_uint16)),
    ]


class Modbus(Case):
    """A GMP252 made of libmodbus."""

    def setUp(self):
        super().setUp()
        master, slave = pty.openpty()
        tty.setraw(slave)
        wake, stop = os.pipe()
        library = ctypes.CDLL("libmodbus.so.5")
        library.modbus_new_rtu.restype = ctypes.c_void_p
        library.modbus_mapping_new.restype = ctypes.POINTER(Mapping)
        device = ctypes.c_void_p(library.modbus_new_rtu(b"pty", 19200, ctypes.c_char(b"N"), 8, 2))
        library.modbus_set_slave(device, 240)
        library.modbus_set_socket(device, master)
        mapping = library.modbus_mapping_new(0, 0, 0x0802, 0)
        self.registers = mapping.contents.registers

        def serve():
            request = ctypes.create_string_buffer(260)
            while wake not in select.select([master, wake], [], [])[0]:
                size = library.modbus_receive(device, request)
                if size > 0:
                    library.modbus_reply(device, request, size, mapping)

        thread = threading.Thread(target=serve, daemon=True)
        thread.start()
        for descriptor in (master, slave, wake, stop):
            self.addCleanup(os.close, descriptor)
        self.addCleanup(thread.join)
        self.addCleanup(os.write, stop, b"x")
        self.lab = self.write(
            "lab.yaml",
            f"climate_stations: {{s: {{driver: vaisala-modbus, port: {os.ttyname(slave)},\n"
            "  options: {model: gmp252, pressure_hpa: 850}}}",
        )

    def probe(self, status=0):
        return self.json("probe", self.lab, status=status)["instruments"][0]

    def test_reads_and_writes_floats_with_the_low_word_first(self):
        self.registers[0], self.registers[1] = 0xD47A, 0x43E8
        self.assertAlmostEqual(self.probe()["co2_ppm"], 465.65997, places=4)
        written = struct.pack("<HH", self.registers[0x208], self.registers[0x209])
        self.assertEqual(struct.unpack("<f", written), (850,))

        self.registers[1] = 0x7FC0
        self.assertIn("no co2", self.probe(1)["message"])
        self.registers[0x801] = 256
        self.assertIn("0x0801 holds 256", self.probe(1)["message"])


class ModbusTcp(Case):
    """An Indigo's barometer made of libmodbus, which refuses to identify itself."""

    def test_the_model_alone_selects_the_protocol(self):
        library = ctypes.CDLL("libmodbus.so.5")
        library.modbus_new_tcp.restype = ctypes.c_void_p
        library.modbus_mapping_new.restype = ctypes.POINTER(Mapping)
        device = ctypes.c_void_p(library.modbus_new_tcp(b"127.0.0.1", 0))
        mapping = library.modbus_mapping_new(0, 0, 0x2C, 0)
        registers = mapping.contents.registers
        registers[0x2A], registers[0x2B] = struct.unpack("<HH", struct.pack("<f", 1013.25))
        server = socket.create_server(("127.0.0.1", 0))
        self.addCleanup(server.close)
        lab = (
            "climate_stations: {s: {driver: vaisala-modbus, options: {model: indigo500},\n"
            f"  port: 'tcp://127.0.0.1:{server.getsockname()[1]}'}}}}"
        )
        process = self.start("probe", self.write("lab.yaml", lab), "--json")
        with server.accept()[0] as connection:
            library.modbus_set_socket(device, connection.fileno())
            while request := connection.recv(260):
                library.modbus_reply(device, request, len(request), mapping)
        self.assertEqual(json.loads(process.finish()[1])["instruments"][0]["pressure_hpa"], 1013.25)


class ByHand(Case):
    def test_readings_are_typed_at_the_terminal(self):
        scheme = self.write(
            "by-hand.yaml",
            "lab:\n  comparators: {c: {driver: manual, capacity: 1 kg, resolution: 0.1 mg}}\n"
            "  weights: [{id: R, nominal: 1 kg, mass: 1 kg}, {id: T, nominal: 1 kg}]\n"
            "method: design\ncomparator: c\ncorrections: none\nreferences: [R]\nsettle: 0 s\n"
            "cycle: ABA\ncycles: 1\ncomparisons: [{a: [T], b: [R], u: 0.1 mg}]\n",
        )
        process = self.start("run", scheme, "--json")
        process.popen.stdin.write("\n1000.0012\n1000.0012 g\n\n1000,0001 g\n\n1000.0014 g\n\n")
        process.popen.stdin.flush()
        result = json.loads(process.finish()[1])
        self.assertIn("lacks a unit", process.log)
        self.assertAlmostEqual(result["weights"][1]["mass_correction_mg"], 1.2, places=6)
