# yaml-language-server: $schema=pipespec.schema.json
# An illustrative trunk line, with offtakes, compressor stations and operating cases.
pipespec: 1

project:
  title: Northern trunk line
  document: NT-PL-001
  introduction: >-
    The line takes sales gas from a declining field across two ranges to the coast, and supplies
    a cement works and a town on the way.
  revisions:
    - {id: A, date: 2026-03-02, note: Issued for review, prepared: AB, checked: CD, approved: EF}

fluid:
  kind: gas
  name: natural gas
  composition: {methane: 92.0, ethane: 4.0, propane: 1.0, nitrogen: 2.0, carbon_dioxide: 1.0}

supply: {pressure: 85 barg, temperature: 40 degC}

demand:
  flow: 18 MMSm3/d          # at the far end; the offtakes come on top
  min_flow: 12 MMSm3/d      # for the usable line pack

delivery: {min_pressure: 50 barg}

route:
  location_class: 1
  start_elevation: 350 m
  cover: 1 m
  segments:
    - {name: Desert, length: 140 km, rise: 180 m}
    - {name: First range, length: 70 km, rise: 900 m}
    - {name: High plain, length: 110 km, rise: -400 m}
    - {name: Second range, length: 60 km, rise: 650 m}
    - {name: Descent, length: 90 km, rise: -1450 m}
    - {name: Farmland, length: 55 km, rise: -190 m, location_class: 2}
    - {name: Coast, length: 15 km, rise: -25 m, location_class: 3}
  offtakes:
    - {name: Cement works, at: 165 km, flow: 1.2 MMSm3/d, min_pressure: 35 barg}
    - {name: Town, at: 300 km, flow: 2 MMSm3/d, min_pressure: 45 barg}

pipe: {size: NPS 30, wall: auto, grade: X70, seam: saw, roughness: 0.02 mm}

code: {standard: ASME B31.8}

hydraulics: {max_velocity: 20 m/s}

thermal:
  ambient_temperature: 15 degC
  soil_conductivity: 1.3 W/(m K)     # or state heat_transfer_coefficient
  layers:
    - {name: Polyethylene, thickness: 3 mm, conductivity: 0.4 W/(m K)}

boosting:
  source_pressure:                   # or one pressure for all years
    - {year: 1, pressure: 70 barg}
    - {year: 4, pressure: 66 barg}
    - {year: 12, pressure: 40 barg}
  stations: auto                     # or a list of chainages
  min_suction_pressure: 55 barg
  efficiency: 80 %
  heat_rate: 10.5 MJ/kWh
  max_discharge_temperature: 130 degC

cases:                               # the design must pass these as well as the duty above
  - name: Winter peak
    demand: {flow: 21 MMSm3/d, offtake_factor: 1.3}
    thermal: {ambient_temperature: 6 degC}
  - name: Summer low
    demand: {flow: 12 MMSm3/d, offtake_factor: 0.6}
    supply: {pressure: 75 barg}
    thermal: {ambient_temperature: 24 degC}

hydrates:
  dew_point: {temperature: -8 degC, pressure: 70 barg}

corrosion:
  design_life: 30 years
  internal: {}
  external:
    coating: 3lpe
    impressed_current: {soil_resistivity: 80 ohm m}
