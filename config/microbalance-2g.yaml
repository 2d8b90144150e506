# Errors of indication up to 2 g by SIM MWG7/cg-04: three series of 31 cycles, loaded by hand.
# Borda makes the table of loads, and 'borda plan' shows it.
lab: microbalance-lab.yaml
name: Microbalance, 2 g
method: microbalance
comparator: micro2
climate: [ptu300]
references: [R2]
unknowns: [0.1, 0.1*, 0.2, 0.2*, 0.5, 0.5*, 1]
settle: 20 s
simulation: {scale_error: 4e-7, nonlinearity: 0.6 µg}
