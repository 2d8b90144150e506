# Fluke 1620A DewK, on TCP port 10001 or RS-232. From the 1620 DewK User's Guide.
name: fluke-1620a
kind: sensor
options: {channel: 1}
serial: 9600 8N1
timeout: 15 s           # It must be longer than the instrument's own sample period.
terminator: <CR>
reply_terminator: <CR>
# Only this form of reply shows the unit, and whether the sample is new. It stays set.
start: {send: "FORM:TDST:STAT 1"}
sample:
  send: "MEAS? ${channel}"
  reply: "1,${channel},{temperature},{unit},{humidity %},%,{*}"
  not_yet: "0,${channel},{*}"
