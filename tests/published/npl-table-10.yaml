# The budget of a 100 g weight. Figures: NPL Good Practice Guide 71, The Measurement of Mass and
# Weight, table 10 and section 6.5. Its buoyancy term is typed in here, and worked out in table 11.
lab:
  comparators:
    balance: {linearity_u: {half_width: 0.02 mg}}
  weights:
    - {id: S, nominal: 100 g, mass: {value: 100 g, U: 0.05 mg, k: 2}, instability: {half_width: 0.05 mg}}
    - {id: X, nominal: 100 g}

method: design
comparator: balance
corrections: none
references: [S]
comparisons:
  - {a: [X], b: [S], difference: 0.71 mg, u: 0.0001 mg, dof: 9}
extra_uncertainties:
  - {name: air buoyancy, u: 0.0216 mg}
  - {name: digital rounding, half_width: 0.005 mg, distribution: triangular}
