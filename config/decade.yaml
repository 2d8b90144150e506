# The design of decade-typed.yaml, to be measured. On four positions it takes five loadings:
#   borda plan config/decade.yaml
#   borda run config/decade.yaml --simulate
lab: decade-lab.yaml
name: 100 g to 10 g
method: design
comparator: mm
exchanger: turntable
climate: [ptu300]
references: [100 Nim]
checks: [100 Nim*, 20***]
cycle: RTR
pre_cycles: 1
cycles: 12
settle: 30 s
centring: 2
start_delay: 2 h
reload_delay: 1 h   # After each further loading.
guards: {retry_for: 8 h}
comparisons:
  - {a: [100 Nim], b: [100 Nim*]}
  - {a: [100 Nim], b: [50 h*, 50 h**]}
  - {a: [100 Nim*], b: [50 h*, 50 h**]}
  - {a: [50 h*], b: [50 h**]}
  - {a: [50 h*], b: [20**, 20***, "10"], rests_on: {20***: 20**, "10": 20***}}
  - {a: [50 h**], b: [20**, 20***, 10*], rests_on: {20***: 20**, 10*: 20***}}
  - {a: [20**], b: [20***]}
  - {a: [20**], b: ["10", 10*], rests_on: {10*: "10"}}
  - {a: [20***], b: ["10", 10*], rests_on: {10*: "10"}}
  - {a: ["10"], b: [10*]}
