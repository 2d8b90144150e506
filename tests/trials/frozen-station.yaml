# A station that repeats one sample for twelve hours.
lab:
  comparators:
    c: {driver: mt-sics, port: /nonexistent/tty, capacity: 1011 g, resolution: 1 µg}
  exchangers:
    table: {driver: mettler-handler, via: c, positions: 4}
  climate_stations:
    ptu: {driver: vaisala, port: /nonexistent/tty-2}
  weights:
    - {id: S, nominal: 1 kg, volume: 124.83 cm3, mass: {value: 1 kg + 0.312 mg, u: 0.025 mg}}
    - {id: T, nominal: 1 kg, volume: 125.79 cm3}
method: design
comparator: c
exchanger: table
climate: [ptu]
references: [S]
loading: {1: [S], 2: [T]}
cycle: ABBA
cycles: 100
settle: 90 s
comparisons:
  - {a: [T], b: [S]}
simulation:
  air_swing: {temperature: 0 K, pressure: 0 hPa, humidity: 0 %}
