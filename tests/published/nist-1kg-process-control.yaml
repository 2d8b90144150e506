# Four kilograms, design 1,1,1,1 run twice. Figures: a NIST Mass Code report, published by
# E. Alfvin in Python-MassCode (TestFiles/NIST-MC/V1-1kg-4-1.txt).
lab:
  comparators:
    kilogram:
      sensitivity: 1
      process: {within_sd: 0.0013 mg, between_sd: 0.0092 mg}
  weights:
    - {id: P1kg, nominal: 1 kg, density: 8.0 g/cm3, expansion: 45e-6 /K, mass: 1 kg + 10.274 mg}
    - {id: R1kg, nominal: 1 kg, density: 7.9748 g/cm3, expansion: 45e-6 /K}
    - {id: X1kg, nominal: 1 kg, density: 8.0 g/cm3, expansion: 45e-6 /K}
    - {id: MS1kgSum, nominal: 1 kg, density: 8.01242 g/cm3, expansion: 45e-6 /K,
       mass: {value: 1 kg - 0.1059 mg, u: 0.28 mg}}

method: design
comparator: kilogram
estimator: lagrange
references: [MS1kgSum]
checks: [P1kg]
air: {temperature: 19.522 °C, pressure: 97093.6 Pa, humidity: 46.616 %}
comparisons:
  - {a: [P1kg], b: [R1kg], difference: 7.9434 mg}
  - {a: [P1kg], b: [X1kg], difference: 0.0735 mg}
  - {a: [P1kg], b: [MS1kgSum], difference: 10.1625 mg}
  - {a: [R1kg], b: [X1kg], difference: -7.8708 mg}
  - {a: [R1kg], b: [MS1kgSum], difference: 2.2187 mg}
  - {a: [X1kg], b: [MS1kgSum], difference: 10.0898 mg}
  - {a: [P1kg], b: [R1kg], difference: 7.9453 mg}
  - {a: [P1kg], b: [X1kg], difference: 0.0732 mg}
  - {a: [P1kg], b: [MS1kgSum], difference: 10.1635 mg}
  - {a: [R1kg], b: [X1kg], difference: -7.8720 mg}
  - {a: [R1kg], b: [MS1kgSum], difference: 2.2185 mg}
  - {a: [X1kg], b: [MS1kgSum], difference: 10.0897 mg}
