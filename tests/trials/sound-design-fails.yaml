# Figures: the NIST Mass Code, V5, as published by E. Alfvin in Python-MassCode.
lab:
  comparators:
    c: {sensitivity: 1, process: {within_sd: 0.0021 mg}}
  weights:
    - {id: w5, nominal: 0.05 lb, mass: {value: 0.05 lb + 0.31019 mg, u: 0.004 mg}}
    - {id: w3, nominal: 0.03 lb}
    - {id: w2, nominal: 0.02 lb}
    - {id: w1a, nominal: 0.01 lb}
    - {id: w1b, nominal: 0.01 lb}
    - {id: w1c, nominal: 0.01 lb}
method: design
comparator: c
corrections: none
estimator: lagrange
references: [w5]
comparisons:
  - {a: [w5, w1a], b: [w3, w2, w1b], difference: 0.00716 mg}
  - {a: [w5, w1b], b: [w3, w2, w1c], difference: -0.10303 mg}
  - {a: [w5, w1c], b: [w3, w2, w1a], difference: 0.28592 mg}
  - {a: [w5], b: [w3, w2], difference: 0.05802 mg}
  - {a: [w5], b: [w2, w1a, w1b, w1c], difference: -0.09719 mg}
  - {a: [w3, w1a], b: [w2, w1b, w1c], difference: -0.09187 mg}
  - {a: [w3, w1b], b: [w2, w1a, w1c], difference: 0.01985 mg}
  - {a: [w3, w1c], b: [w2, w1a, w1b], difference: 0.34544 mg}
  - {a: [w2], b: [w1a, w1b], difference: -0.12568 mg}
  - {a: [w2], b: [w1a, w1c], difference: -0.28820 mg}
  - {a: [w2], b: [w1b, w1c], difference: -0.34555 mg}
