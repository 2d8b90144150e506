# The climate from five devices at once. All values are made up.
lab:
  comparators:
    at106:
      driver: mettler-at
      port: rfc2217://server.example:2217
      options: {built_in_weights: none}
      stability: {readings: 5, interval: 0.5 s, spread: 4 µg}   # In place of its stable flag.
      capacity: 111 g
      resolution: 1 µg
  exchangers:
    linear: {driver: msl-linear, port: /dev/serial/by-id/usb-example-if02, positions: 5}
  climate_stations:
    left:                       # Two thermometers on one bridge. Their mean is used.
      driver: isotech-millik
      port: tcp://millik.example:1000
      prt: {r0: 100.0123 ohm, a: 3.9083e-3, b: -5.775e-7}
      temperature: {correction: 0 K, U: 0.006 K, k: 2}
    right:
      driver: isotech-millik
      port: tcp://millik.example:1000
      options: {channel: 2, range: 500000}
      thermistor: {a: 1.129148e-3, b: 2.34125e-4, c: 8.76741e-8}
      temperature: {polynomial: [0.05, -0.002], unit: °C, U: 0.01 K, k: 2}
    barometer:
      driver: vaisala-barometer
      port: telnet://server.example:2001
      pressure: {table: {950 hPa: 12 Pa, 1000 hPa: 7 Pa, 1050 hPa: -1 Pa}, U: 5 Pa, k: 2}
      calibrated_until: 2099-06-30
    hygrometer:                 # Two devices on one Modbus line.
      driver: vaisala-modbus
      port: /dev/serial/by-id/usb-example-if03
      options: {model: hmp, address: 240}
      measures: [dew_point]
      dew_point: {correction: 0.15 K, U: 0.2 K, k: 2}
    co2:
      driver: vaisala-modbus
      port: /dev/serial/by-id/usb-example-if03
      options: {model: gmp252, address: 241, pressure_hpa: 1005}
      co2: {correction: -8 ppm, U: 40 ppm, k: 2}
  weights:
    - {id: R, nominal: 100 g, mass: {value: 100 g + 0.031 mg, u: 0.004 mg}, volume: {value: 12.48 cm3, u: 0.001 cm3}}
    - {id: Si, nominal: 100 g, volume: {value: 42.93 cm3, u: 0.001 cm3}}

name: Silicon against steel
method: design
comparator: at106
exchanger: linear
climate: [left, right, barometer, hygrometer, co2]
references: [R]
loading: {1: [R], 2: [Si]}
cycle: ABBA
cycles: 12
settle: 40 s
adjust_every: 6 h
comparisons:
  - {a: [Si], b: [R]}
