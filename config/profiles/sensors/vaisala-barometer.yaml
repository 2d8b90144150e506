# Vaisala PTB220, PTB330 and PTU200 with a line that holds the pressure alone. From their user
# guides. The driver 'vaisala' reads them too, and checks their serial number.
name: vaisala-barometer
kind: sensor
serial: 4800 7E1
timeout: 5 s
terminator: <CR>
errors: {busy: ["*{*}", "P= *{*}"]}   # Stars while it starts, or after a failure.
start: {send: S, pause: 100 ms}       # Ends a stream.
sample:
  send: SEND
  reply: ["{pressure} {unit}", "P= {pressure} {unit}", "> {pressure} {unit}"]
