# The calibration of night.yaml, with the waiting, the design and the cycles left to Borda. Try it with
#   borda plan config/quick-night.yaml
#   borda run config/quick-night.yaml --simulate
lab: lab.yaml
name: Two kilograms against K1
method: design

comparator: ax1006
exchanger: turntable
climate: [ptu300]
air: {co2: {value: 450 ppm, u: 50 ppm}}

references: [K1]
checks: [K2]
unknowns: [T1, T2]

loading: {1: [K1], 2: [K2], 3: [T1], 4: [T2]}
start_delay: auto                         # The loads are weighed until they have stopped drifting.
cycle: best                               # Borda chooses the comparisons and the kind of cycle.
settle: 35 s
target:
  u: 0.15 µg                              # What night.yaml reaches with 1 µg of noise.
  of: repeatability
  within: 24 h

guards:
  class: E1
  retry_for: 8 h
