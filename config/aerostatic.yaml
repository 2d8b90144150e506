# The mass and the volume of a kilogram, from weighings at five pressures in an airtight chamber.
lab: lab.yaml
name: Volume of V
method: aerostatic
comparator: ax1006
exchanger: turntable
climate: [ptu300]
references: [K1]
loading: {1: [K1], 2: [V]}

pressure:
  controller: pace     # Without one, Borda asks for each pressure.
  targets: [1050 hPa, 950 hPa, 850 hPa, 750 hPa, 650 hPa]
  groups: 2            # At each target. Add 'leak_wait: 1 h' to let a chamber leak between groups.
  settle: 45 min
  finish_at: 1000 hPa

cycle: RTR
cycles: 10
settle: 35 s
convection: 0.002 mg
comparisons:
  - {a: [V], b: [K1]}

simulation:
  volumes: {V: 127.345 cm3}
