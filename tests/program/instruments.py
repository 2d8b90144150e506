"""Instruments on real ptys and TCP ports, written from the protocols' descriptions.

They share no code with Borda or its simulator, and differ from that wherever the protocols allow.
"""

import os
import pty
import select
import socket
import termios
import threading
import tty

# The laboratory's true air, with its density from the check values of CIPM-2007.
CELSIUS, PASCAL, PERCENT, AIR_DENSITY = 23.0, 95000.0, 60.0, 1.1103880232

# True mass minus 1 kg in mg, and volume at 20 °C in cm³. All expand by 48e-6 /K.
WEIGHTS = {
    "K1": (0.312, 124.830),
    "K2": (-0.145, 125.412),
    "T1": (1.0171, 125.790),
    "T2": (-0.6543, 124.515),
}


class Device:
    """Answers lines from a thread of its own, on a pty or on a TCP port of 127.0.0.1."""

    def __init__(self, link=None):
        self.link = link
        self.commands = []
        self.before_command = lambda command: None  # May give bytes to send instead of the reply.
        self.bytewise = False
        self.lock = threading.RLock()
        self._stream = self._listener = self._slave = None
        self._wake, self._stop = os.pipe()
        if link:
            self.replug()
            self.port = str(link)
        else:
            self._listener = socket.create_server(("127.0.0.1", 0))
            self.port = f"tcp://localhost:{self._listener.getsockname()[1]}"
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    def mode(self):
        """The pty's settings, as termios gives them."""
        return termios.tcgetattr(self._slave)

    def hang_up(self):
        for descriptor in (self._stream, self._slave):
            if descriptor is not None:
                os.close(descriptor)
        self._stream = self._slave = None

    def replug(self):
        """The adapter vanishes, and returns under another name behind the same link."""
        master, slave = pty.openpty()
        tty.setraw(slave)
        os.symlink(os.ttyname(slave), f"{self.link}.new")
        os.replace(f"{self.link}.new", self.link)
        self.hang_up()
        self._stream, self._slave = master, slave

    def close(self):
        os.write(self._stop, b"x")
        self._thread.join()
        self.hang_up()
        for descriptor in (self._wake, self._stop):
            os.close(descriptor)
        if self._listener:
            self._listener.close()

    def _serve(self):
        pending = b""
        while True:
            sources = [s for s in (self._wake, self._stream, self._listener) if s is not None]
            ready = select.select(sources, [], [])[0]
            if self._wake in ready:
                return
            if self._listener in ready:
                self.hang_up()
                connection = self._listener.accept()[0]
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self._stream, pending = connection.detach(), b""
                continue
            try:
                received = os.read(self._stream, 4096)
                if not received:
                    raise ConnectionResetError
                *lines, pending = (pending + received.replace(b"\n", b"")).split(b"\r")
                for line in lines:
                    self._handle(line.decode("latin-1"))
            except OSError:
                self.hang_up()

    def _handle(self, command):
        with self.lock:
            self.commands.append(command)
            reply = self.before_command(command)
            if reply is None:
                reply = self.answer(command).encode("latin-1")
        for piece in [bytes([byte]) for byte in reply] if self.bytewise else [reply]:
            if self._stream is not None:
                os.write(self._stream, piece)

    def answer(self, command):
        raise NotImplementedError


class Comparator(Device):
    """An MT-SICS balance with a turntable on its line. It refuses every optional command."""

    def __init__(self, link=None):
        self.serial_number = "1123456789"
        self.levels = ["top", "weighing"]
        self.places = {1: ["K1"], 2: ["K2"], 3: ["T1"], 4: ["T2"]}
        self.place, self.level = 3, "top"
        self.by_hand = None  # What is on the pan, where there is no turntable.
        self.unit, self.per_mg, self.decimals = "g", 1e-3, 6
        self.zero_mg = -1e6 + 3.1  # A comparator shows the difference from its built-in weights.
        self.drift_mg = 0.003  # For each reading, so it is linear in time only at an even pace.
        super().__init__(link)

    def indication_mg(self):
        on_pan = self.places.get(self.place, []) if self.level == "weighing" else []
        force = 0.0
        for name in on_pan if self.by_hand is None else self.by_hand:
            correction, volume = WEIGHTS[name]
            force += 1e6 + correction - AIR_DENSITY * volume * (1 + 48e-6 * (CELSIUS - 20))
        self.zero_mg += self.drift_mg
        return force / (1 - AIR_DENSITY / 8000) + self.zero_mg

    def answer(self, command):
        if command in ("@", "I4"):
            return f'I4 A "{self.serial_number}"\r\n'
        if command in ("S", "SI"):
            shown = self.indication_mg()
            if shown < -1e5:
                return "S -\r\n"
            return f"S S {shown * self.per_mg:10.{self.decimals}f} {self.unit}\r\n"
        return (self.move(command.replace(" ", "")) or "ES") + "\r\r\n"

    def move(self, command):
        if command == "IDENTIFY":
            return "H10005, serial number #0003, software V 1.03.  ready"
        if command == "STATUS":
            return f"{self.place} in {self.level} position. ready"
        if command.startswith("MOVE"):
            self.place, self.level = int(command[4:]), "top"
        elif command == "SINK" and self.level != self.levels[-1]:
            self.level = self.levels[self.levels.index(self.level) + 1]
        elif command == "LIFT" and self.level != "top":
            self.level = "weighing" if self.level == "calibration" else "top"
        elif command in ("SINK", "LIFT"):
            return f"ERROR: In {self.level} position already. ready"
        else:
            return None
        return "ready"


class Station(Device):
    """A Vaisala transmitter whose errors are the ones that its certificate corrects."""

    def __init__(self, link=None):
        self.echo = True
        self.percent = PERCENT
        super().__init__(link)

    def answer(self, command):
        reply = ""
        if command.upper() == "SEND":
            reply = (
                f"RH= {self.percent - 0.4:.2f} %RH T= {CELSIUS + 0.02:.3f}'C "
                f"Td= 14.8 'C P=  {(PASCAL - 3) / 100:.3f} hPa\r\n"
            )
        elif command == "?":
            reply = (
                "PTU300 / 5.10\r\nSerial number  : K1510011\r\nModule 2       : not installed\r\n"
            )
        return f"{command}\r\n{reply}>" if self.echo else reply
