# An example laboratory: instruments and weights, shared by the schemes beside this file.
# All values are made up. docs/files.md explains every key.

site:
  name: Example mass laboratory
  gravity_gradient: {value: 0.3e-6 /m, u: 0.01e-6 /m}   # How fast g falls with height.
  height_u: 0.5 mm                                      # Of each load's centre of gravity.

comparators:
  ax1006:
    driver: mt-sics
    port: /dev/serial/by-id/usb-example-if00-port0      # Or tcp://host:4001.
    serial: 9600 8N1
    serial_number: "1123456789"                         # Checked at every connection.
    capacity: 1011 g
    resolution: 1 µg
    timeout: 60 s                                       # For one reply.
  xpr2004:
    driver: mt-sics
    port: tcp://balance.example:8001
    capacity: 2300 g
    resolution: 0.1 mg

exchangers:
  turntable:
    driver: mettler-handler
    via: ax1006                                         # It shares that comparator's line.
    positions: 4
    timeout: 120 s                                      # For one move.
    move_time: 20 s                                     # Only for the planned duration.

climate_stations:
  ptu300:
    driver: vaisala
    port: /dev/serial/by-id/usb-example-if01-port0
    serial: 4800 7E1
    interval: 10 s
    # From its certificate: what to add to the indication, and how well that is known.
    temperature: {correction: -0.02 K, U: 0.02 K, k: 2}
    pressure: {correction: 3 Pa, U: 6 Pa, k: 2}
    humidity: {correction: 0.4 %, U: 1 %, k: 2}

pressure_controllers:
  pace:
    driver: druck-pace
    port: tcp://pace.example:5025
    limits: [600 hPa, 1100 hPa]                         # No scheme may ask for more or less.
    slew_per_minute: 10 hPa

weights:
  - id: K1
    nominal: 1 kg
    mass: {value: 1 kg + 0.312 mg, U: 0.050 mg, k: 2}   # True mass; or give conventional_mass.
    instability: 0.005 mg                               # Since its calibration, as a standard u.
    volume: {value: 124.830 cm3, u: 0.001 cm3}          # At 20 °C; or give density.
    expansion: 48e-6 /K                                 # Cubic.
    centre_height: 27 mm
  - id: K2
    nominal: 1 kg
    mass: {value: 1 kg - 0.145 mg, U: 0.050 mg, k: 2}
    volume: {value: 125.412 cm3, u: 0.001 cm3}
    expansion: 48e-6 /K
    centre_height: 27 mm
  - id: T1
    nominal: 1 kg
    class: E1
    volume: {value: 125.790 cm3, u: 0.002 cm3}
    expansion: 48e-6 /K
    centre_height: 36 mm
  - id: T2
    nominal: 1 kg
    class: E1
    volume: {value: 124.515 cm3, u: 0.002 cm3}
    expansion: 48e-6 /K
    centre_height: 36 mm
  - id: F
    nominal: 1 kg
    class: F1
    density: {value: 7950 kg/m3, U: 140 kg/m3, k: 2}
    expansion: 48e-6 /K
    centre_height: 36 mm
  - id: V                                               # Its volume is still to be found.
    nominal: 1 kg
    expansion: 48e-6 /K
    centre_height: 27 mm
