# Typed-in differences: example C1 of A. Malengo and D. Torchio, RealMass Calibration 1.0 User Manual
# (INRiM, 2023). Solve it with
#   borda solve config/decade-typed.yaml
lab: decade-lab.yaml
name: 100 g to 10 g, RealMass example C1
method: design
comparator: mm
estimator: lagrange
references: [100 Nim]
checks: [100 Nim*, 20***]
comparisons:
  - {a: [100 Nim], b: [100 Nim*], difference: -0.19169 mg, u: 0.0002 mg,
     air: {temperature: 19.32 °C, density: 1.18575 kg/m3}}
  - {a: [100 Nim], b: [50 h*, 50 h**], difference: -0.04163 mg, u: 0.0002 mg,
     air: {temperature: 19.35 °C, density: 1.15080 kg/m3}}
  - {a: [100 Nim*], b: [50 h*, 50 h**], difference: 0.14972 mg, u: 0.0002 mg,
     air: {temperature: 19.35 °C, density: 1.15080 kg/m3}}
  - {a: [50 h*], b: [50 h**], difference: -0.00282 mg, u: 0.0002 mg,
     air: {temperature: 19.37 °C, density: 1.16842 kg/m3}}
  - {a: [50 h*], b: [20**, 20***, "10"], difference: -0.02325 mg, u: 0.0002 mg,
     air: {temperature: 19.31 °C, density: 1.15676 kg/m3}, rests_on: {20***: 20**, "10": 20***}}
  - {a: [50 h**], b: [20**, 20***, 10*], difference: -0.06409 mg, u: 0.0002 mg,
     air: {temperature: 19.39 °C, density: 1.16841 kg/m3}, rests_on: {20***: 20**, 10*: 20***}}
  - {a: [20**], b: [20***], difference: -0.00285 mg, u: 0.0002 mg,
     air: {temperature: 19.46 °C, density: 1.15520 kg/m3}}
  - {a: [20**], b: ["10", 10*], difference: 0.02439 mg, u: 0.0002 mg,
     air: {temperature: 19.47 °C, density: 1.15518 kg/m3}, rests_on: {10*: "10"}}
  - {a: [20***], b: ["10", 10*], difference: 0.02718 mg, u: 0.0002 mg,
     air: {temperature: 19.44 °C, density: 1.15524 kg/m3}, rests_on: {10*: "10"}}
  - {a: ["10"], b: [10*], difference: -0.04330 mg, u: 0.0002 mg,
     air: {temperature: 19.38 °C, density: 1.15290 kg/m3}}
