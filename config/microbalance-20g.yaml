# Errors of indication up to 20 g by SIM MWG7/cg-04: three series of 31 cycles, loaded by hand.
# Borda makes the table of loads, and 'borda plan' shows it.
lab: microbalance-lab.yaml
name: Microbalance, 20 g
method: microbalance
comparator: micro20
climate: [ptu300]
references: [R20]
unknowns: [1, 1*, 2, 2*, 5, 5*, 10]
settle: 20 s
simulation: {scale_error: 4e-7, nonlinearity: 6 µg}
