# Errors of indication up to 5 g by SIM MWG7/cg-04: three series of 31 cycles, loaded by hand.
# Borda makes the table of loads, and 'borda plan' shows it.
lab: microbalance-lab.yaml
name: Microbalance, 5 g
method: microbalance
comparator: micro5
climate: [ptu300]
references: [R5]
unknowns: [0.5, 0.5*, 1, 1*, 2, 2*]
settle: 20 s
simulation: {scale_error: 4e-7, nonlinearity: 1.5 µg}
