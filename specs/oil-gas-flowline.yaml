# yaml-language-server: $schema=pipespec.schema.json
# Oil and gas from a platform to a separator inland, after the Atún line in García's thesis:
# 24 km of NPS 12 under the sea. The hills, the sea state and the prices are illustrative.
pipespec: 1

project:
  title: Oil and gas flowline from platform A
  document: AT-FL-001
  revisions:
    - {id: A, date: 2026-03-02, note: Issued for review, prepared: AB, checked: CD, approved: EF}

fluid:
  kind: black_oil
  name: crude oil with its gas and water
  oil_gravity: 0.86               # relative density, or API: 33 API
  gas_gravity: 0.8                # or its composition
  gas_oil_ratio: 300 Sm3/m3
  water_cut: 5 %
  pvt: glaso

supply: {pressure: 70 barg, max_pressure: 84 barg, temperature: 80 degC}
demand: {flow: 2000 m3/d}         # stock-tank oil
delivery: {min_pressure: 28.1 kgf/cm2 g}

route:
  start_elevation: -55 m
  segments:
    - {name: Seabed, length: 24 km, rise: 55 m}
    - {name: Coastal plain, length: 6 km, rise: 15 m}
    - {name: First ridge, length: 3 km, rise: 140 m}
    - {name: River valley, length: 2.5 km, rise: -120 m}
    - {name: Second ridge, length: 4 km, rise: 170 m}
    - {name: To the separator, length: 4.5 km, rise: -130 m}
  zones:
    - {from: 24 km, to: 44 km, ambient_temperature: 26 degC, heat_transfer_coefficient: 2.5 W/(m2 K)}

pipe: {size: NPS 12, wall: auto, grade: X52, corrosion_allowance: auto}
code: {standard: ASME B31.4}
hydraulics: {method: beggs_brill, payne_correction: true}

thermal: {ambient_temperature: 23 degC, heat_transfer_coefficient: 6 W/(m2 K)}

subsea:
  to: 24 km
  water_depth: 55 m
  current_velocity: 0.4 m/s
  wave_height: 6 m
  wave_period: 9 s
  coating_thickness: 4 mm
  concrete_thickness: 40 mm

hydrates: {}

corrosion:
  design_life: 20 years
  internal: {co2: 0.5 %, inhibitor_availability: 95 %}

economics:
  currency: USD
  illustrative: true
  life: 20 years
  discount_rate: 12 %
  pipe_price: 1500 /t
  prices:
    - {item: coating, price: 20 /m2}
    - {item: concrete, price: 180 /t}
  spreads:
    - {name: Lay barge, day_rate: 350000 /d, progress: 2 km/d, mobilisation: 4000000}
  maintenance: 2 %
