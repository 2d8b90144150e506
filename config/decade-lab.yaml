# The weights, site and adjustment of example C1 in A. Malengo and D. Torchio, RealMass Calibration
# 1.0 User Manual (INRiM, 2023). The ports, the turntable and the climate station are made up.
site:
  gravity_gradient: {value: 0.24e-6 /m, u: 0.01e-6 /m}
  height_u: 0.01 cm
  air_density_u: 0.0005 kg/m3   # For air that has no uncertainty of its own.
  air_correlation: 0.5          # Between any two comparisons' air densities.
  reference_correlation: 0.95

comparators:
  mm:
    driver: mt-sics
    port: /dev/serial/by-id/usb-example-if00-port0
    capacity: 1000 g
    resolution: 0.1 µg
    adjustment: {mass: {value: 1.00001 g, u: 0.001 mg}, density: 8000 kg/m3, reading: 1.000075 g}

exchangers:
  turntable: {driver: mettler-handler, via: mm, positions: 4}

climate_stations:
  ptu300:
    driver: vaisala
    port: /dev/serial/by-id/usb-example-if01-port0
    temperature: {correction: 0.01 K, U: 0.02 K, k: 2}
    pressure: {correction: -4 Pa, U: 6 Pa, k: 2}
    humidity: {correction: 0.3 %, U: 1 %, k: 2}

weights:
  - id: 100 Nim
    nominal: 100 g
    mass: {value: 99.9999650 g, u: 0.003 mg}
    volume: {value: 12.5122 cm3, u: 0.00013 cm3}
    expansion: {value: 36.6e-6 /K, u: 2e-6 /K}
    centre_height: 0.4 cm
    height: 0.8 cm
  - id: 100 Nim*
    nominal: 100 g
    mass: {value: 100.0001587 g, u: 0.003 mg}
    volume: {value: 12.5122 cm3, u: 0.00013 cm3}
    expansion: {value: 36.6e-6 /K, u: 2e-6 /K}
    centre_height: 0.4 cm
    height: 0.8 cm
  - id: 50 h*
    nominal: 50 g
    volume: {value: 6.2418 cm3, u: 0.00015 cm3}
    expansion: {value: 45e-6 /K, u: 2e-6 /K}
    centre_height: 0.8 cm
    height: 1.6 cm
  - id: 50 h**
    nominal: 50 g
    volume: {value: 6.2423 cm3, u: 0.0002 cm3}
    expansion: {value: 45e-6 /K, u: 2e-6 /K}
    centre_height: 0.8 cm
    height: 1.6 cm
  - id: 20**
    nominal: 20 g
    volume: {value: 2.5019 cm3, u: 0.0001327 cm3}
    expansion: {value: 36.6e-6 /K, u: 2e-6 /K}
    centre_height: 0.25 cm
    height: 0.5 cm
  - id: 20***
    nominal: 20 g
    mass: {value: 20.0000234 g, u: 0.002 mg}
    volume: {value: 2.502 cm3, u: 0.0001327 cm3}
    expansion: {value: 36.6e-6 /K, u: 2e-6 /K}
    centre_height: 0.25 cm
    height: 0.5 cm
  - id: "10"
    nominal: 10 g
    volume: {value: 1.2515 cm3, u: 0.00018 cm3}
    expansion: {value: 36.6e-6 /K, u: 2e-6 /K}
    centre_height: 0.125 cm
    height: 0.25 cm
  - id: 10*
    nominal: 10 g
    volume: {value: 1.2511 cm3, u: 0.00018 cm3}
    expansion: {value: 36.6e-6 /K, u: 2e-6 /K}
    centre_height: 0.125 cm
    height: 0.25 cm
