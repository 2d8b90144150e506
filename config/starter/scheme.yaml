# One calibration. 'borda plan scheme.yaml' shows what it will do, 'borda run scheme.yaml --simulate'
# rehearses it, and 'borda run scheme.yaml' measures.
lab: lab.yaml
name: T against R
method: design

comparator: comparator
exchanger: turntable    # Without one, Borda asks for each load.
climate: [station]      # Or type it in: air: {temperature: 20.1 °C, pressure: 1002 hPa, humidity: 48 %}

references: [R]
checks: [C]             # Solved as an unknown, then held against its certificate.

cycle: ABBA
cycles: 6               # Or leave it out and give: target: {class: E2, by: "07:00"}
pre_cycles: 1           # Weighed and recorded, but not used.
settle: 35 s            # After each load is set down.
# start_delay: 3 h      # For the weights and the room to settle.
guards: {retry_for: 8 h}   # How long a lost instrument is waited for.

comparisons:            # Each difference is a minus b. 'borda design' can choose them.
  - {a: [T], b: [R]}
  - {a: [C], b: [R]}
  - {a: [T], b: [C]}

# certificate:
#   number: 2027-001
#   customer: {name: ..., city: ..., country: ...}
#   signed_by: ...
