# The tests of NPL Good Practice Guide 71, section 5.8, on a balance that is loaded by hand. Leave
# out any that are not wanted. The result ends with the lines for the lab file.
lab:
  comparators:
    balance: {driver: mt-sics, port: /dev/serial/by-id/usb-example-if00-port0, capacity: 1010 g, resolution: 0.1 mg}
  weights:
    - {id: "100", nominal: 100 g, conventional_mass: 100 g + 0.02 mg}
    - {id: "200", nominal: 200 g, conventional_mass: 200 g - 0.05 mg}
    - {id: 200*, nominal: 200 g, conventional_mass: 200 g + 0.08 mg}
    - {id: "500", nominal: 500 g, conventional_mass: 500 g + 0.13 mg}
    - {id: s, nominal: 5 g, conventional_mass: {value: 5 g + 0.01 mg, U: 0.016 mg, k: 2}}

name: Yearly assessment
method: assessment
comparator: balance
corrections: none
adjust: internal       # Before each test.
cycle: ABBA
cycles: 10
settle: 15 s
tests:
  repeatability: [{load: [500]}, {load: [500, 200, 200*, 100]}]   # Of reading: ten times each.
  measurement: {a: [200], b: [200*]}
  eccentricity: {load: [500]}
  hysteresis: {weights: [500, 200, 200*, 100]}
  linearity:
    loads: [[100], [200], [200, 100], [200, 200*], [500], [500, 100], [500, 200], [500, 200, 100],
            [500, 200, 200*], [500, 200, 200*, 100]]
  sensitivity: {load: [500], weight: s}

simulation:
  scale_error: 3e-6
  nonlinearity: 0.8 mg
  hysteresis: 0.5 mg
  eccentricity: {right: -0.6 mg, front: 0.9 mg, left: 0.6 mg, back: -0.9 mg}
