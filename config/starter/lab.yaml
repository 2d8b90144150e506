# Your laboratory: its instruments and weights, shared by all schemes. Every value here is made up.
# After each change, 'borda check lab.yaml' finds mistakes and 'borda probe lab.yaml' tries the ports.

site:
  name: My laboratory
  # city: ...                               # With 'country' (two capitals), for certificates.
  # cmc: [{nominal: 1 kg, U: 0.25 mg}]      # The least U that a certificate may state.
  gravity_gradient: {value: 0.3e-6 /m, u: 0.01e-6 /m}

comparators:
  comparator:
    driver: mt-sics                         # Or mettler-at, sartorius-sbi, radwag, manual.
    port: /dev/serial/by-id/CHANGE-ME       # 'ls /dev/serial/by-id' lists them. Or tcp://host:port.
    serial: 9600 8N1                        # 'borda probe lab.yaml --scan comparator' finds it.
    # serial_number: "1123456789"           # If given, it is checked at every connection.
    capacity: 1011 g
    resolution: 1 µg
    # process: {between_sd: 2 µg}           # From run to run. 'borda history' finds it.

exchangers:                                 # Remove this if loads are placed by hand.
  turntable:
    driver: mettler-handler
    via: comparator                         # It shares that line.
    positions: 4

climate_stations:                           # Remove this if the air is typed into each scheme.
  station:
    driver: vaisala
    port: /dev/serial/by-id/CHANGE-ME-TOO
    # From its certificate: what to add to the indication, and how well that is known.
    temperature: {correction: 0 K, U: 0.05 K, k: 2}
    pressure: {correction: 0 Pa, U: 10 Pa, k: 2}
    humidity: {correction: 0 %, U: 1.5 %, k: 2}

weights:                                    # Or the name of a CSV file.
  - id: R
    nominal: 1 kg
    mass: {value: 1 kg + 0.312 mg, U: 0.050 mg, k: 2}   # True mass; or give conventional_mass.
    volume: {value: 124.830 cm3, u: 0.001 cm3}          # At 20 °C; or give density.
    expansion: 48e-6 /K                                 # Cubic.
    centre_height: 27 mm                                # Of gravity, above its base.
  - id: C
    nominal: 1 kg
    mass: {value: 1 kg - 0.145 mg, U: 0.050 mg, k: 2}
    volume: {value: 125.412 cm3, u: 0.001 cm3}
    expansion: 48e-6 /K
    centre_height: 27 mm
  - id: T                                               # Its mass is to be found.
    nominal: 1 kg
    class: E2
    density: {value: 8000 kg/m3, U: 30 kg/m3, k: 2}
    expansion: 48e-6 /K
    centre_height: 36 mm
