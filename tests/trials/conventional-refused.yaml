# Figures: the samples of MSLNZ/Mass-Circular-Weighing.
lab:
  weights:
    - {id: S, nominal: 100 g, conventional_mass: {value: 100.000059108 g, u: 4.008 µg}}
    - {id: T, nominal: 100 g}
method: design
corrections: none
references: [S]
comparisons:
  - {a: [T], b: [S], difference: 0.640283 mg, u: 8 µg}
