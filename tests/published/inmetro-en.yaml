# The normalised errors of six check weights. Figures: table 7 of INMETRO's paper on realising the
# mass scale from 1 kg to 1 mg. It prints no differences, so each of its assigned values stands here
# as one comparison with an exact weight.
lab:
  weights:
    - {id: exact 500 g, nominal: 500 g, mass: 500 g}
    - {id: 500 g, nominal: 500 g, mass: {value: 500 g + 0.301 mg, U: 0.05 mg, k: 2}}
    - {id: exact 50 g, nominal: 50 g, mass: 50 g}
    - {id: 50 g, nominal: 50 g, mass: {value: 50 g + 0.032 mg, U: 0.008 mg, k: 2}}
    - {id: exact 5 g, nominal: 5 g, mass: 5 g}
    - {id: 5 g, nominal: 5 g, mass: {value: 5 g - 0.005 mg, U: 0.0012 mg, k: 2}}
    - {id: exact 500 mg, nominal: 500 mg, mass: 500 mg}
    - {id: 500 mg, nominal: 500 mg, mass: {value: 500 mg + 0.0012 mg, U: 0.0006 mg, k: 2}}
    - {id: exact 50 mg, nominal: 50 mg, mass: 50 mg}
    - {id: 50 mg, nominal: 50 mg, mass: {value: 50 mg - 0.0009 mg, U: 0.0006 mg, k: 2}}
    - {id: exact 5 mg, nominal: 5 mg, mass: 5 mg}
    - {id: 5 mg, nominal: 5 mg, mass: {value: 5 mg + 0.0011 mg, U: 0.0006 mg, k: 2}}

method: design
corrections: none
references: [exact 500 g, exact 50 g, exact 5 g, exact 500 mg, exact 50 mg, exact 5 mg]
checks: [500 g, 50 g, 5 g, 500 mg, 50 mg, 5 mg]
comparisons:
  - {a: [500 g], b: [exact 500 g], difference: {value: 0.241 mg, U: 0.286 mg, k: 2}}
  - {a: [50 g], b: [exact 50 g], difference: {value: 0.027 mg, U: 0.03 mg, k: 2}}
  - {a: [5 g], b: [exact 5 g], difference: {value: -0.004 mg, U: 0.004 mg, k: 2}}
  - {a: [500 mg], b: [exact 500 mg], difference: {value: 0 mg, U: 0.0014 mg, k: 2}}
  - {a: [50 mg], b: [exact 50 mg], difference: {value: -0.0006 mg, U: 0.0006 mg, k: 2}}
  - {a: [5 mg], b: [exact 5 mg], difference: {value: 0.001 mg, U: 0.0012 mg, k: 2}}
