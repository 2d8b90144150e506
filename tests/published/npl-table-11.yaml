# The buoyancy budget in conventional mass. Figures: NPL Good Practice Guide 71, The Measurement of
# Mass and Weight, section 6.4 and table 11. Only the difference of the volumes is published.
lab:
  weights:
    - {id: S, nominal: 100 g, conventional_mass: 100 g, volume: 12.5 cm3}
    - {id: X, nominal: 100 g, volume: {value: 13.8 cm3, half_width: 1.3 cm3}}

method: design
references: [S]
air: {density: {value: 1.22 kg/m3, u: 0.012 kg/m3}}
comparisons:
  - {a: [X], b: [S], difference: 0 mg, u: 0.0001 mg}
