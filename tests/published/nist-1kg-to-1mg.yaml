# 1 kg to 1 mg in seven series of double substitutions. Figures: an input and a report of the NIST Mass
# Code, published by E. Alfvin in Python-MassCode (TestFiles/NIST-MC/V2-1kg-1mg-out-b.txt).
lab:
  site: {reference_correlation: 1}   # The report gives only the uncertainty of their sum.
  comparators:
    b20:
      process:
        - {up_to: 600 g, within_sd: 0.0255 mg, between_sd: 0 mg}
        - {up_to: 1 kg, within_sd: 0.025 mg, between_sd: 0.011 mg}
    b7:
      process: {within_sd: 0.0025 mg, between_sd: 0.0012 mg}
    b5:
      process:
        - {up_to: 6 mg, within_sd: 0.00025 mg, between_sd: 0.00011 mg}
        - {up_to: 60 mg, within_sd: 0.00029 mg, between_sd: 0.00011 mg}
        - {up_to: 600 mg, within_sd: 0.00022 mg, between_sd: 0.00016 mg}
        - {up_to: 6 g, within_sd: 0.00072 mg, between_sd: 0.00029 mg}
  weights:
    - {id: A1kg, nominal: 1 kg, density: 7.9295 g/cm3, expansion: 45e-6 /K,
       mass: {value: 1 kg + 2.179 mg, u: 0.0305 mg}}
    - {id: B1kg, nominal: 1 kg, density: 7.9295 g/cm3, expansion: 45e-6 /K,
       mass: {value: 1 kg + 2.108 mg, u: 0.0305 mg}}
    - {id: C1kg, nominal: 1 kg, density: 7.9496 g/cm3, expansion: 45e-6 /K}
    - {id: W1kg, nominal: 1 kg, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W500g, nominal: 500 g, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W300g, nominal: 300 g, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W200g, nominal: 200 g, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W100g, nominal: 100 g, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: P100g, nominal: 100 g, density: 7.9918 g/cm3, expansion: 45e-6 /K,
       mass: 100 g + 0.6877 mg}
    - {id: W50g, nominal: 50 g, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W20g, nominal: 20 g, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W20.g, nominal: 20 g, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W10g, nominal: 10 g, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: P10g, nominal: 10 g, density: 8.0175 g/cm3, expansion: 45e-6 /K,
       mass: 10 g + 0.0255 mg}
    - {id: W5g, nominal: 5 g, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W2g, nominal: 2 g, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W2.g, nominal: 2 g, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W1g, nominal: 1 g, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: P1g, nominal: 1 g, density: 8.0455 g/cm3, expansion: 45e-6 /K,
       mass: 1 g + 0.04452 mg}
    - {id: W500mg, nominal: 500 mg, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W300mg, nominal: 300 mg, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W200mg, nominal: 200 mg, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W100mg, nominal: 100 mg, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: P100mg, nominal: 100 mg, density: 8.3563 g/cm3, expansion: 39e-6 /K,
       mass: 100 mg - 0.00433 mg}
    - {id: W50mg, nominal: 50 mg, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W30mg, nominal: 30 mg, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W20mg, nominal: 20 mg, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W10mg, nominal: 10 mg, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: P10mg, nominal: 10 mg, density: 8.3563 g/cm3, expansion: 39e-6 /K,
       mass: 10 mg - 0.00086 mg}
    - {id: W5mg, nominal: 5 mg, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W3mg, nominal: 3 mg, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W2mg, nominal: 2 mg, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: W1mg, nominal: 1 mg, density: 7.95 g/cm3, expansion: 45e-6 /K}
    - {id: P1.mg, nominal: 1 mg, density: 8.3563 g/cm3, expansion: 39e-6 /K,
       mass: 1 mg + 0.00092 mg}
    - {id: P1..mg, nominal: 1 mg, density: 8.3563 g/cm3, expansion: 39e-6 /K}
    - {id: sw100, nominal: 100 mg, density: 7.95 g/cm3, mass: 99.98989 mg}
    - {id: sw20, nominal: 20 mg, density: 7.95 g/cm3, mass: 19.99885 mg}
    - {id: sw10, nominal: 10 mg, density: 7.95 g/cm3, mass: 10.08039 mg}
    - {id: sw5, nominal: 5 mg, density: 7.95 g/cm3, mass: 4.98244 mg}

method: design
estimator: lagrange
solution: chained
cycle: double-substitution
references: [A1kg, B1kg]
checks: [A-B, P100g, P10g, P1g, P100mg, P10mg, P1.mg]
combinations:
  A-B: {a: [A1kg], b: [B1kg], mass: 0.071 mg}
  S1kg: {a: [W500g, W300g, W200g]}
  S100g: {a: [W50g, W20g, W20.g, W10g]}
  S10g: {a: [W5g, W2g, W2.g, W1g]}
  S1g: {a: [W500mg, W300mg, W200mg]}
  S100mg: {a: [W50mg, W30mg, W20mg]}
  S10mg: {a: [W5mg, W3mg, W2mg]}
parts:
  - name: 1 kg
    comparator: b20
    sensitivity_weight: sw100
    air: {temperature: 19.5635 °C, pressure: 98592 Pa, humidity: 46.81 %}
    design: A.1.4
    weights: [A1kg, B1kg, C1kg, W1kg, S1kg]
    comparisons:
      - {unit: mg, readings: [0, -0.10, 99.91, 99.97]}
      - {unit: mg, readings: [0.02, -0.78, 99.23, 100.02]}
      - {unit: mg, readings: [0.07, -0.54, 99.47, 100.10]}
      - {unit: mg, readings: [0.12, -0.55, 99.47, 100.18]}
      - {unit: mg, readings: [0.09, -0.60, 99.42, 100.17]}
      - {unit: mg, readings: [0.21, -0.39, 99.64, 100.23]}
      - {unit: mg, readings: [0.29, -0.36, 99.67, 100.29]}
      - {unit: mg, readings: [-0.45, -0.30, 99.72, 99.58]}
      - {unit: mg, readings: [-0.39, -0.32, 99.71, 99.62]}
      - {unit: mg, readings: [-0.26, -0.29, 99.73, 99.77]}
  - name: 500 g to 100 g
    comparator: b20
    sensitivity_weight: sw100
    air: {temperature: 19.6845 °C, pressure: 98652 Pa, humidity: 47.31 %}
    design: C.2
    weights: [W500g, W300g, W200g, W100g, P100g, S100g]
    comparisons:
      - {unit: mg, readings: [0, 0.96, 100.97, 99.97]}
      - {unit: mg, readings: [0.66, 0.21, 100.23, 100.64]}
      - {unit: mg, readings: [-0.06, 0.30, 100.32, 99.94]}
      - {unit: mg, readings: [0, 0.32, 100.33, 99.99]}
      - {unit: mg, readings: [0.04, 0.78, 100.79, 99.99]}
      - {unit: mg, readings: [0, 0.56, 100.57, 100.00]}
      - {unit: mg, readings: [0.71, -0.08, 99.93, 100.69]}
      - {unit: mg, readings: [0.02, 0.64, 100.67, 100.04]}
      - {unit: mg, readings: [0, 0.59, 100.61, 100.01]}
      - {unit: mg, readings: [0.05, -0.11, 99.90, 100.03]}
      - {unit: mg, readings: [0.06, 0.61, 100.64, 100.07]}
  - name: 50 g to 10 g
    comparator: b7
    sensitivity_weight: sw20
    air: {temperature: 19.6825 °C, pressure: 98725 Pa, humidity: 47.01 %}
    design: C.10
    weights: [W50g, W20g, W20.g, W10g, P10g, S10g]
    comparisons:
      - {unit: mg, readings: [0, 0.058, 20.059, 20.000]}
      - {unit: mg, readings: [0.052, 0.011, 20.015, 20.060]}
      - {unit: mg, readings: [0.031, 0.040, 20.044, 20.027]}
      - {unit: mg, readings: [0, 0.017, 20.019, 19.995]}
      - {unit: mg, readings: [-0.001, 0.010, 20.015, 20.006]}
      - {unit: mg, readings: [0, 0.021, 20.021, 20.001]}
      - {unit: mg, readings: [-0.013, 0.001, 20.006, 19.989]}
      - {unit: mg, readings: [0.044, -0.010, 19.991, 20.051]}
  - name: 5 g to 1 g
    comparator: b5
    sensitivity_weight: sw10
    air: {temperature: 19.468 °C, pressure: 98712 Pa, humidity: 46.46 %}
    design: C.10
    weights: [W5g, W2g, W2.g, W1g, P1g, S1g]
    comparisons:
      - {unit: mg, readings: [0, 0.0204, 10.0997, 10.0790]}
      - {unit: mg, readings: [0.0432, -0.0267, 10.0547, 10.1244]}
      - {unit: mg, readings: [-0.0064, 0.0233, 10.1047, 10.0756]}
      - {unit: mg, readings: [0, 0.0260, 10.1070, 10.0810]}
      - {unit: mg, readings: [0.0002, 0.0347, 10.1148, 10.0805]}
      - {unit: mg, readings: [0, 0.0576, 10.1385, 10.0810]}
      - {unit: mg, readings: [0.0062, 0.0087, 10.0891, 10.0864]}
      - {unit: mg, readings: [0.0519, 0.0140, 10.0943, 10.1321]}
  - name: 500 mg to 100 mg
    comparator: b5
    sensitivity_weight: sw10
    air: {temperature: 19.549 °C, pressure: 98719 Pa, humidity: 46.61 %}
    design: C.2
    weights: [W500mg, W300mg, W200mg, W100mg, P100mg, S100mg]
    comparisons:
      - {unit: mg, readings: [0, 0.0172, 10.0970, 10.0801]}
      - {unit: mg, readings: [-0.0022, 0.0263, 10.1066, 10.0784]}
      - {unit: mg, readings: [0.0075, 0.0200, 10.0999, 10.0878]}
      - {unit: mg, readings: [0, 0.0191, 10.0991, 10.0797]}
      - {unit: mg, readings: [-0.0002, 0.0129, 10.0930, 10.0807]}
      - {unit: mg, readings: [0, -0.0011, 10.0790, 10.0800]}
      - {unit: mg, readings: [-0.0027, 0.0007, 10.0809, 10.0774]}
      - {unit: mg, readings: [0.0067, -0.0087, 10.0711, 10.0869]}
      - {unit: mg, readings: [0, -0.0069, 10.0735, 10.0810]}
      - {unit: mg, readings: [0.0010, 0.0031, 10.0833, 10.0812]}
      - {unit: mg, readings: [0.0011, 0.0010, 10.0814, 10.0817]}
  - name: 50 mg to 10 mg
    comparator: b5
    sensitivity_weight: sw5
    air: {temperature: 19.539 °C, pressure: 97992 Pa, humidity: 46.66 %}
    design: C.2
    weights: [W50mg, W30mg, W20mg, W10mg, P10mg, S10mg]
    comparisons:
      - {unit: mg, readings: [0, -0.0006, 4.9815, 4.9824]}
      - {unit: mg, readings: [-0.0011, 0.0055, 4.9881, 4.9815]}
      - {unit: mg, readings: [0.0056, 0.0010, 4.9828, 4.9877]}
      - {unit: mg, readings: [0, 0.0006, 4.9830, 4.9825]}
      - {unit: mg, readings: [0.0002, 0.0005, 4.9831, 4.9827]}
      - {unit: mg, readings: [0, -0.0017, 4.9805, 4.9827]}
      - {unit: mg, readings: [-0.0008, -0.0003, 4.9821, 4.9819]}
      - {unit: mg, readings: [0.0055, -0.0064, 4.9766, 4.9883]}
      - {unit: mg, readings: [0, 0.0010, 4.9832, 4.9821]}
      - {unit: mg, readings: [0.0001, 0.0074, 4.9898, 4.9828]}
      - {unit: mg, readings: [0.0003, 0.0061, 4.9885, 4.9829]}
  - name: 5 mg to 1 mg
    comparator: b5
    sensitivity_weight: sw5
    air: {temperature: 19.461 °C, pressure: 98005 Pa, humidity: 46.56 %}
    design: C.2
    weights: [W5mg, W3mg, W2mg, W1mg, P1.mg, P1..mg]
    comparisons:
      - {unit: mg, readings: [0, -0.0060, 4.9759, 4.9816]}
      - {unit: mg, readings: [-0.0037, 0.0269, 5.0090, 4.9783]}
      - {unit: mg, readings: [0.0286, -0.0029, 4.9792, 5.0114]}
      - {unit: mg, readings: [0, -0.0024, 4.9802, 4.9826]}
      - {unit: mg, readings: [0.0000, 0.0382, 5.0204, 4.9825]}
      - {unit: mg, readings: [0, 0.0344, 5.0170, 4.9827]}
      - {unit: mg, readings: [-0.0026, 0.0384, 5.0204, 4.9798]}
      - {unit: mg, readings: [0.0300, 0.0057, 4.9874, 5.0125]}
      - {unit: mg, readings: [0, 0.0026, 4.9843, 4.9820]}
      - {unit: mg, readings: [0.0001, 0.0357, 5.0177, 4.9826]}
      - {unit: mg, readings: [0.0001, 0.0326, 5.0143, 4.9823]}
