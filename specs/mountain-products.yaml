# yaml-language-server: $schema=pipespec.schema.json
# An illustrative diesel line over a mountain pass.
pipespec: 1

project:
  title: High Pass products line
  document: HP-PL-001
  revisions:
    - {id: A, date: 2026-03-02, note: Issued for review, prepared: AB, checked: CD, approved: EF}

fluid:
  kind: liquid
  name: diesel
  density: 845 kg/m3                  # or api_gravity
  reference_temperature: 15 degC      # without it, the density holds at all temperatures
  vapour_pressure: 1 kPa a
  viscosity:                          # or one value, in cSt, cP or SSU
    - {temperature: 0 degC, value: 8.5 cSt}
    - {temperature: 40 degC, value: 2.9 cSt}

supply: {pressure: 80 barg, temperature: 25 degC}
demand: {flow: 420 m3/h}
delivery: {min_pressure: 4 barg}

route:
  start_elevation: 40 m
  cover: 1 m
  valve_spacing: 16 km
  segments:
    - {name: Coastal plain, length: 42 km, rise: 160 m}
    - {name: Foothills, length: 31 km, rise: 620 m}
    - {name: Ascent, length: 19 km, rise: 780 m}
    - {name: Descent, length: 26 km, rise: -690 m}
    - {name: Valley, length: 32 km, rise: -120 m}

pipe: {size: NPS 12, wall: auto, grade: X60, seam: erw, corrosion_allowance: 1 mm}

code:
  standard: ASME B31.4                # or 49 CFR 195
  design_pressure: 95 barg            # if absent, the highest that each zone sees

hydraulics:
  min_pressure: 2 barg                # everywhere, the summit included

thermal: {ambient_temperature: 10 degC, soil_conductivity: 1.4 W/(m K)}

boosting:
  source_pressure: 1 barg
  stations: auto
  min_suction_pressure: 5 barg
  efficiency: 78 %
  npsh_required: 8 m
  unit_power: 750 kW

surge: {}                             # or state a closing_time

economics:
  currency: USD
  illustrative: true
  life: 25 years
  discount_rate: 10 %
  pipe_price: 1500 /t
  installation: 110 %
  power_price: 1400 /kW
  prices: [{item: block_valve, price: 45000}]
  energy_price: 0.09 /kWh
  operating_time: 8000 h
  maintenance: 2 %
  staff: 900000
  annual_benefit: 11000000
