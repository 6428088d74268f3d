# yaml-language-server: $schema=pipespec.schema.json
# An illustrative transmission line. Change the values, then run: pipespec build FILE
pipespec: 1

project:
  title: Ridge Road gas transmission line
  document: RR-PL-001
  language: en            # en | es
  units: si               # si | us | metric: how the report shows values
  introduction: >-
    The line takes sales gas from the processing plant, over the ridge, to the city gate.
  revisions:
    - {id: A, date: 2026-03-02, note: Issued for review, prepared: AB, checked: CD, approved: EF}

fluid:
  kind: gas
  name: natural gas
  composition:            # mole percent or fraction, by name or formula; or give specific_gravity
    methane: 92.0
    ethane: 4.0
    propane: 1.0
    nitrogen: 2.0
    carbon_dioxide: 1.0

# One of supply.pressure, demand.flow and pipe.size may be auto, and is solved for.
supply:
  pressure: 70 barg       # a pressure level says gauge or absolute
  max_pressure: 75 barg   # the highest that the inlet can see; it sets the wall
  temperature: 20 degC

demand:
  flow: 6 MMSm3/d         # a gas volume says at which conditions: Sm3, Nm3 or scf

delivery:
  min_pressure: 40 barg

route:
  location_class: 1
  start_elevation: 120 m
  segments:               # lengths are along the pipe
    - {name: Plain, length: 38 km, rise: 60 m, fittings: {ball_valve: 2, long_elbow_90: 4}}
    - {name: Ascent, length: 22 km, rise: 480 m}
    - {name: Descent, length: 27 km, rise: -410 m}
    - {name: Farmland, length: 24 km, rise: -70 m, location_class: 2}
    - {name: Suburbs, length: 9 km, rise: 15 m, location_class: 3}
  zones:                  # by chainage, over the segments
    - {name: Highway, from: 18.2 km, to: 18.3 km, crossing: uncased_road}

pipe:
  size: auto              # or NPS 20, or a list of candidates
  wall: auto              # or 9.5 mm, or sch 40
  grade: X60
  seam: saw
  corrosion_allowance: 1 mm

code:
  standard: ASME B31.8    # or 49 CFR 192

hydraulics:
  method: general         # Darcy with Colebrook; or weymouth, panhandle_a, panhandle_b
  max_velocity: 20 m/s

economics:
  currency: USD
  illustrative: true
  life: 25 years
  discount_rate: 10 %
  pipe_price: 1600 /t                 # or by length, or by length and size: 9000 /(in km)
  installation: 22000 /(in km)        # or a share of the pipe's cost: 70 %
  prices:
    - {item: block_valve, price: 90000}
  included: [fittings]
  contingency: 15 %
  maintenance: 1.5 %
  staff: 400000

# For `pipespec study`. The spreads are illustrative.
study:
  sweep:
    demand.flow: {from: 4 MMSm3/d, to: 10 MMSm3/d, steps: 4}
  monte_carlo:
    runs: 500
    seed: 1
    inputs:
      demand.flow: {mean: 6 MMSm3/d, deviation: 7 %}
      pipe.roughness: {distribution: triangular, min: 0.02 mm, mode: 0.046 mm, max: 0.1 mm}
      supply.temperature: {distribution: uniform, min: 10 degC, max: 30 degC}
      economics.pipe_price: {distribution: lognormal, mean: 1500 /t, deviation: 15 %}
