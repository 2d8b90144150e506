# Three microbalances with their references and auxiliary weights. All values are made up.
comparators:
  micro2: {driver: mt-sics, port: /dev/serial/by-id/usb-example-if00-port0, capacity: 2.1 g, resolution: 0.1 µg}
  micro5: {driver: mt-sics, port: /dev/serial/by-id/usb-example-if02-port0, capacity: 5.1 g, resolution: 0.1 µg}
  micro20: {driver: mt-sics, port: /dev/serial/by-id/usb-example-if03-port0, capacity: 22 g, resolution: 1 µg}

climate_stations:
  ptu300:
    driver: vaisala
    port: /dev/serial/by-id/usb-example-if01-port0
    interval: 30 s
    temperature: {correction: 0 K, U: 0.1 K, k: 2}
    pressure: {correction: 0 Pa, U: 20 Pa, k: 2}
    humidity: {correction: 0 %, U: 2 %, k: 2}

weights:
  - {id: R2, nominal: 2 g, conventional_mass: {value: 2 g + 0.004 mg, U: 0.003 mg, k: 2}, density: &steel {value: 7950 kg/m3, u: 30 kg/m3}}
  - {id: R5, nominal: 5 g, conventional_mass: {value: 5 g - 0.006 mg, U: 0.005 mg, k: 2}, density: *steel}
  - {id: R20, nominal: 20 g, conventional_mass: {value: 20 g + 0.011 mg, U: 0.008 mg, k: 2}, density: *steel}
  # The auxiliary weights need no calibration.
  - {id: 0.1, nominal: 100 mg, density: *steel}
  - {id: 0.1*, nominal: 100 mg, density: *steel}
  - {id: 0.2, nominal: 200 mg, density: *steel}
  - {id: 0.2*, nominal: 200 mg, density: *steel}
  - {id: 0.5, nominal: 500 mg, density: *steel}
  - {id: 0.5*, nominal: 500 mg, density: *steel}
  - {id: 1, nominal: 1 g, density: *steel}
  - {id: 1*, nominal: 1 g, density: *steel}
  - {id: 2, nominal: 2 g, density: *steel}
  - {id: 2*, nominal: 2 g, density: *steel}
  - {id: 5, nominal: 5 g, density: *steel}
  - {id: 5*, nominal: 5 g, density: *steel}
  - {id: 10, nominal: 10 g, density: *steel}
