# yaml-language-server: $schema=pipespec.schema.json
# Oleoducto submarino de 162 km, según la tesis de Méndez Hernández.
# El oleaje, el fondo y el sitio del rebombeo son ilustrativos.
pipespec: 1

project:
  title: Oleoducto submarino de la Sonda de Campeche
  document: SC-OL-001
  language: es
  units: us
  paper: Letter
  revisions:
    - {id: A, date: 2026-03-02, note: Emitido para revisión, prepared: AB, checked: CD, approved: EF}

fluid:
  kind: liquid
  name: crudo Maya
  density: 54.66 lb/ft3
  specific_heat: 0.48 Btu/(lb degF)
  viscosity:
    - {temperature: 520 degR, value: 1330 SSU}
    - {temperature: 560 degR, value: 298 SSU}
    - {temperature: 610 degR, value: 88 SSU}

supply: {pressure: 70 kgf/cm2 g, temperature: 150 degF}
demand: {flow: 700000 bbl/d}
delivery: {min_pressure: 0 psig}

route:
  start_elevation: -40 m
  segments:
    - {name: Línea regular, length: 162 km}

pipe: {size: NPS 36, wall: auto, grade: X52, seam: saw, corrosion_allowance: 0.1 in, roughness: 0.00015 ft}
code: {standard: ASME B31.4}

thermal:
  ambient_temperature: 59 degF
  heat_transfer_coefficient: 0.5 Btu/(h ft2 degF)
  friction_heating: false             # como en la tesis; por omisión sí se cuenta

boosting:
  source_pressure: 50 psig
  stations: auto                      # o una lista de cadenamientos
  min_suction_pressure: 50 psig
  efficiency: 70 %
  unit_power: 4500 hp
  driver: fuel
  heat_rate: 10000 Btu/(hp h)
  fuel_heating_value: 1000 Btu/scf

subsea:
  water_depth: 40 m
  current_velocity: 0.4 m/s
  wave_height: 6 m
  wave_period: 9 s
  soil_density: 1300 kg/m3            # del relleno, si se licua
  coating_thickness: 4 mm
  concrete_thickness: auto
  concrete_density: 165 lb/ft3

corrosion:
  design_life: 20 years
  external:
    coating: asphalt_enamel
    current_density: mendez           # 3 mA/ft2 hasta 15 m de tirante, y 6 a mayor profundidad
