# Figures: TC-IM-1448/DCC-Tables.
lab:
  weights:
    - {id: S, nominal: 20 kg, volume: {value: 2516 cm3, U: 44 cm3, k: 2}, mass: {value: 20 kg + 27 mg, U: 53 mg, k: 2}}
    - {id: T, nominal: 20 kg, volume: 2516 cm3}
method: design
references: [S]
air: {temperature: 20 °C, density: 1.2 kg/m3}
comparisons:
  - {a: [T], b: [S], difference: 0 mg, u: 0.01 mg}
