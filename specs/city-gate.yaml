# yaml-language-server: $schema=pipespec.schema.json
# An illustrative city gate: a station alone, with two stages, preheat and an orifice run.
pipespec: 1

project:
  title: East city gate
  document: EG-ST-001
  units: us
  paper: Letter
  revisions:
    - {id: A, date: 2026-03-02, note: Issued for review, prepared: AB, checked: CD, approved: EF}

fluid:
  kind: gas
  name: natural gas
  composition: {methane: 92.0, ethane: 4.0, propane: 1.0, nitrogen: 2.0, carbon_dioxide: 1.0}

supply:
  pressure: 600 psig          # the least at the station's inlet
  max_pressure: 1000 psig     # the highest
  temperature: 50 degF

demand: {flow: 40 MMscfd, min_flow: 12 MMscfd}

code: {standard: 49 CFR 192}

station:
  outlet_pressure: 150 psig
  downstream_maop: 200 psig
  location_class: 3
  stages: 2
  intermediate_pressure: 330 psig
  slam_shut: true
  standby: true
  min_outlet_temperature: 41 degF     # sizes the heater
  regulator: {}                       # the generic series; or cv and xt, or catalogue: FILE
  relief: {set_pressure: 190 psig}
  meter: {type: orifice, position: inlet, standard: AGA 3, differential: 100 inH2O}
  siting:
    distances: {road: 60 ft, power_line: 120 ft, ignition_source: 80 ft}

hydrates: {water_content: 7 lb/MMscf}
