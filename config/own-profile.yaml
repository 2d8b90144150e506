# A comparator's profile, to copy for an instrument that Borda has no driver for. The commands here
# are those of a Mettler AT, which has one. docs/profiles.md walks through it.
name: my-balance
kind: comparator
serial: 2400 7E1
timeout: 60 s
terminator: <CR><LF>
start: {send: MZ 0, pause: 2 s}
identify: {send: IDX, reply: "{serial_number}", timeout: 5 s}
read: {send: S, reply: "S {mass} {unit}", not_yet: "SD {mass} {unit}"}
read_now: {send: SI, reply: "S {mass} {unit}", not_yet: "SD {mass} {unit}"}
adjust: {send: CA, reply: "{*} END", timeout: 5 min}
errors:
  overload: SI+
  underload: SI-
  busy: [SI, ES, EL, ET, "{*} STOP", "{*} ERROR"]
