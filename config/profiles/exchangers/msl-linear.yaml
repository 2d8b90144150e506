# The linear changer of the Measurement Standards Laboratory of New Zealand. From the driver in
# MSLNZ/Mass-Circular-Weighing, which records neither the firmware nor the terminator.
name: msl-linear
kind: exchanger
options: {terminator: <CR><LF>}   # A guess.
serial: 115200 8N1
timeout: 120 s
terminator: ${terminator}
open_delay: 20 s                  # Opening the port restarts its Arduino.
start: {send: START, reply: "{*}"}
finish: {send: END, reply: "{*}"}
identify: {send: ArduinoID, reply: "{serial_number}"}
select: {send: "MOVE TO {position}U", reply: "IDLE {position}U"}
lower: {send: "MOVE TO {position}W", reply: "IDLE {position}W"}
lift: {send: "MOVE TO {position}U", reply: "IDLE {position}U"}
status:
  send: STATUS
  reply: ["IDLE {position}U", "ready{*}"]   # The second comes before the first move.
  down: ["IDLE {position}W", "IDLE {position}L"]
errors: {busy: "{*}"}             # Any other line.
