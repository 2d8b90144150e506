# The scale from 1 kg down to 10 g, decade by decade, from typed-in differences. All values are made
# up: the weights are 0.1, 0.2, 0.3 ... mg heavy in the order in which they are listed.
lab:
  weights:
    - {id: K, nominal: 1 kg, mass: {value: 1 kg + 0.1 mg, u: 0.015 mg}}
    - {id: "500", nominal: 500 g}
    - {id: "200", nominal: 200 g}
    - {id: 200*, nominal: 200 g}
    - {id: "100", nominal: 100 g}
    - {id: "50", nominal: 50 g}
    - {id: "20", nominal: 20 g}
    - {id: 20*, nominal: 20 g}
    - {id: "10", nominal: 10 g}
    - {id: 10*, nominal: 10 g, mass: {value: 10 g + 1.0 mg, U: 0.004 mg, k: 2}}

name: 1 kg to 10 g
method: design
corrections: none
references: [K]
checks: [10*]
combinations:
  Σ100: {a: [50, 20, 20*, 10]}   # One weight in the first decade, and the restraint of the second.
solution: chained                # Or 'joint', where a later part may alter an earlier one.
estimator: lagrange
type_a: fit                      # Each part's repeatability follows from its own residuals.
process_u: 0.0005 mg

parts:                           # A part can also be a stored run: {run: 7}.
  - name: 1 kg to 100 g
    design: NMi-all
    weights: [K, 500, 200, 200*, 100, Σ100]
    comparisons:                 # In the order of the design's rows.
      - {difference: 1.3011 mg}
      - {difference: 3.7992 mg}
      - {difference: 0.9994 mg}
      - {difference: 3.5008 mg}
      - {difference: 2.6003 mg}
      - {difference: -2.4007 mg}
      - {difference: 0.1009 mg}
      - {difference: 3.1996 mg}
      - {difference: 3.1005 mg}
      - {difference: 2.4990 mg}
  - name: 50 g to 10 g
    design: C.8
    weights: [50, 20, 20*, 10, 10*]
    comparisons:
      - {difference: -1.8002 mg}
      - {difference: -0.1997 mg}
      - {difference: 0.0002 mg}
      - {difference: -0.1003 mg}
      - {difference: -1.2001 mg}
      - {difference: -1.0998 mg}
      - {difference: -0.1002 mg}
