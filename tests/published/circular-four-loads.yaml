# Four loads, three rounds, quadratic drift. Readings: C. M. Sutton and M. T. Clarkson, as given
# in the tests of Mass-Circular-Weighing 2.1.1 (Measurement Standards Laboratory of New Zealand).
# The source names no unit or nominal value: µg and 1 kg stand in.
lab:
  weights:
    - {id: 1a, nominal: 1 kg, mass: 1 kg}
    - {id: 1b, nominal: 1 kg}
    - {id: 1c, nominal: 1 kg}
    - {id: 1d, nominal: 1 kg}

method: design
estimator: lagrange
corrections: none
references: [1a]
cycle: circular
drift: quadratic
comparisons:
  - loads: [[1a], [1b], [1c], [1d]]
    unit: µg
    readings: [22.1, 743.7, 3080.4, 4003.4, 18.3, 739.2, 3075.5, 3998.2, 14.2, 734.7, 3071.6, 3994.8]
