# A night's work: four kilograms on a turntable, every pair compared. Try it with
#   borda run config/night.yaml --simulate
lab: lab.yaml
name: Two kilograms against K1
method: design

comparator: ax1006
exchanger: turntable
climate: [ptu300]
air: {co2: {value: 450 ppm, u: 50 ppm}}   # The station does not measure it.

references: [K1]
checks: [K2]                              # Solved as an unknown, then held against its certificate.

# Already in place, so nobody is asked to load. Without this line Borda says what goes where.
loading: {1: [K1], 2: [K2], 3: [T1], 4: [T2]}
centring: 3                               # Times that each load is set down before weighing starts.
start_delay: 3 h                          # For the weights and the room to settle.
cycle: ABBA
pre_cycles: 2                             # Weighed and recorded, but not used.
cycles: 24
settle: 35 s

guards:
  class: E1                               # Weighing waits while the climate is outside its limits.
  retry_for: 8 h                          # How long a lost instrument is waited for.

comparisons:                              # Each difference is a minus b.
  - {a: [K1], b: [K2]}
  - {a: [K1], b: [T1]}
  - {a: [K1], b: [T2]}
  - {a: [K2], b: [T1]}
  - {a: [K2], b: [T2]}
  - {a: [T1], b: [T2]}
