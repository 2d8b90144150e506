# An eccentricity test. Figures: NPL Good Practice Guide 71, The Measurement of Mass and Weight,
# table 4, in the order of weighing. It does not name the load.
lab:
  weights:
    - {id: W, nominal: 1 kg}

method: assessment
tests:
  eccentricity:
    load: [W]
    unit: g
    readings: [0.86, 0.81, 0.83, 0.87, 0.82, 0.83, 0.86, 0.80, 0.87, 0.85]
