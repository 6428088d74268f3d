# yaml-language-server: $schema=pipespec.schema.json
# An illustrative gathering line. Its gas is wet and cools to the ground, so it needs inhibitors.
pipespec: 1

project:
  title: West field gathering line
  document: WF-PL-001
  revisions:
    - {id: A, date: 2026-03-02, note: Issued for review, prepared: AB, checked: CD, approved: EF}

fluid:
  kind: gas
  name: raw gas
  composition: {C1: 89.5, C2: 4.5, C3: 1.5, iC4: 0.2, nC4: 0.3, N2: 1.5, CO2: 2.5, H2S: 20 ppm}

supply: {pressure: 75 barg, max_pressure: 85 barg, temperature: 45 degC}
demand: {flow: 1.5 MMSm3/d}
delivery: {min_pressure: 55 barg}

route:
  location_class: 1
  cover: 1 m
  segments:
    - {name: Plateau, length: 18 km, rise: 60 m}
    - {name: Valley, length: 14 km, rise: -140 m}

pipe: {size: auto, wall: auto, grade: X52, corrosion_allowance: auto}
code: {standard: ASME B31.8}

thermal: {ambient_temperature: 12 degC, soil_conductivity: 1.5 W/(m K)}

cases:
  - {name: Winter, thermal: {ambient_temperature: 3 degC}}

hydrates:
  water_content: saturated          # or 7 lb/MMscf, or a dew_point
  margin: 3 K
  inhibitor: meg                    # or methanol; without one, the report sizes the remedies
  inhibitor_fraction: 50 %          # or auto, or an injection_rate

corrosion:
  design_life: 20 years
  internal: {inhibitor_availability: 98 %}
  external:
    coating: fbe
    impressed_current: {soil_resistivity: 40 ohm m}
