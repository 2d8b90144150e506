# Vaisala GMP251 and GMP252 in text mode, with the factory's format. From their user guide.
name: vaisala-co2
kind: sensor
serial: 19200 8N1
timeout: 5 s
terminator: <CR>
errors: {busy: "CO2= *{*}"}       # Stars while it starts, or after a failure.
start: {send: S, pause: 100 ms}   # Ends a stream.
sample: {send: SEND, reply: ["CO2= {co2} {unit}", "> CO2= {co2} {unit}"]}
