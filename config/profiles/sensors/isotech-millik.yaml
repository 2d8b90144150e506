# Isotech milliK, on TCP port 1000 or RS-232. From the drivers in MSLNZ/msl-equipment and
# MSLNZ/hs-logger. It gives ohms, so its entry in the lab file needs a 'prt' or a 'thermistor'.
name: isotech-millik
kind: sensor
options:
  channel: 1            # 1 or 2; with a scanner 1, or 10 to 17.
  range: 115            # In ohms: 115, 460 or 500000.
serial: 9600 8N1
timeout: 5 s
terminator: <CR>
start: {send: "MILLIK:REMOTE"}
finish: {send: "MILLIK:LOCAL"}
identify: {send: "*IDN?", reply: "Isothermal Technology,{model},{serial_number},{*}"}
sample:
  send: "SENSE:CHANNEL ${channel};SENSE:FUNCTION RESISTANCE;SENSE:RESISTANCE:RANGE ${range};\
    SENSE:RESISTANCE:WIRES 4;SENSE:CURRENT NORMAL;READ?"
  reply: "{resistance ohm}"
