# A decade measured to a target. The comparisons are those that
#   borda design config/target.yaml --comparisons 12
# finds, each once: the run gives each the cycles that it needs. 'borda plan' says what to expect.
lab:
  site: {gravity_gradient: 0.3e-6 /m}
  comparators:
    ax1006:
      driver: mt-sics
      port: /dev/serial/by-id/usb-example-if00-port0
      capacity: 1011 g
      resolution: 0.1 µg
      process: {reading_sd: 2 µg}   # Only for the plan. The run goes by its own scatter.
  exchangers:
    turntable: {driver: mettler-handler, via: ax1006, positions: 4, move_time: 20 s}
  climate_stations:
    ptu300:
      driver: vaisala
      port: /dev/serial/by-id/usb-example-if01-port0
      interval: 60 s
      temperature: {correction: 0 K, u: 0.01 K}
      pressure: {correction: 0 Pa, u: 3 Pa}
      humidity: {correction: 0 %, u: 0.5 %}
  weights: target-weights.csv

name: 1 kg to 100 g
method: design
comparator: ax1006
exchanger: turntable
climate: [ptu300]
references: ["1000"]
unknowns: ["500", "200", 200*, "100", 100*]
cycle: ABBA
settle: 30 s
target:
  relative_u: 1.6e-9
  of: repeatability     # By default, of the mass with all its sources.
  within: 48 h          # Or by: "07:00".
comparisons:
  - {a: [1000], b: [500, 200, 200*, 100]}
  - {a: [1000], b: [500, 200, 200*, 100*]}
  - {a: [500], b: [200, 200*, 100]}
  - {a: [500], b: [200, 200*, 100*]}
  - {a: [200, 100], b: [200*, 100*]}
  - {a: [200, 100*], b: [200*, 100]}
  - {a: [200], b: [100, 100*]}
  - {a: [200*], b: [100, 100*]}
simulation: {noise: 2 µg}
