# Figures: the NIST Mass Code, V4, as published by E. Alfvin in Python-MassCode.
lab:
  comparators:
    c: {sensitivity: 1, process: {within_sd: 3.9 g}}
  weights:
    - {id: A, nominal: 3000 lb, mass: {value: 3000 lb + 9.122 g, u: 2.2 g}}
    - {id: B, nominal: 3000 lb}
    - {id: C, nominal: 3000 lb}
    - {id: D, nominal: 3000 lb}
    - {id: E, nominal: 3000 lb}
method: design
comparator: c
corrections: none
estimator: lagrange
solution: chained
references: [A]
parts:
  - name: out of control
    comparisons:
      - {a: [A], b: [B], difference: -10.640 g}
      - {a: [A], b: [C], difference: 14.437 g}
      - {a: [B], b: [C], difference: 38.815 g}
  - name: quiet
    comparisons:
      - {a: [C], b: [D], difference: -10 g}
      - {a: [C], b: [E], difference: -21 g}
      - {a: [D], b: [E], difference: -10 g}
