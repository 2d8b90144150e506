# An exchanger's position errors, found by interchanging two loads. Borda asks for each interchange.
lab: lab.yaml
name: Position errors of the turntable
method: assessment
comparator: ax1006
exchanger: turntable
climate: [ptu300]
cycle: ABBA
cycles: 6
settle: 35 s
reload_delay: 1 h
tests:
  positions: {a: [K1], b: [K2], pairs: [[1, 2], [1, 3], [1, 4]]}

simulation:
  position_errors: {2: 0.004 mg, 3: -0.003 mg}
