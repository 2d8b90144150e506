# One weight against one reference, on a comparator without an exchanger: Borda asks for each load.
lab: lab.yaml
name: F against K1, by hand
method: design
comparator: xpr2004
climate: [ptu300]
references: [K1]
cycle: ABA
cycles: 5
settle: 20 s
comparisons:
  - {a: [F], b: [K1]}
