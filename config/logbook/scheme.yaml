# A calibration from a laboratory's own files, none of which was written for Borda. All values are made up.
name: Order 2027-021
lab:
  weights:
    - file: certificate.csv
      columns: {id: Kennzeichnung, nominal: Nennwert, conventional_correction: Abweichung, density: Dichte}
    - {file: order.csv, every_row: {class: F1}}
method: design
references: [E2-1kg, E2-500g]
air:
  log: {file: climate.csv, columns: {date: Datum, time: Zeit, temperature: T, humidity: rF, pressure: p}}
  temperature: {correction: -0.05 K, U: 0.1 K, k: 2}
  humidity: {correction: 0.8 %, U: 2 %, k: 2}
  pressure: {correction: 12 Pa, U: 30 Pa, k: 2}
comparisons: {file: cycles.csv, columns: {a: Standard, b: Test}}
