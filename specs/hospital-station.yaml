# yaml-language-server: $schema=pipespec.schema.json
# Ramal y estación de regulación y medición de un hospital, según la tesis de Padilla Lamadrid.
pipespec: 1

project:
  title: Suministro de gas natural al hospital
  document: HN-GN-001
  location: Valle de México
  language: es            # en | es
  units: metric           # si | us | metric
  paper: Letter
  introduction: >-
    El hospital sustituirá el gas LP de sus calderas y cocinas por gas natural, tomado del
    gasoducto de 20 pulgadas que corre bajo la avenida.
  revisions:
    - {id: A, date: 2026-03-02, note: Emitido para revisión, prepared: AB, checked: CD, approved: EF}

conditions:
  atmospheric_pressure: 11.31 psia    # a unos 2200 m de altitud
  base_pressure: 1 kgf/cm2 a          # a estas condiciones se refieren los Sm3
  base_temperature: 20 degC

fluid:
  kind: gas
  name: gas natural
  specific_gravity: 0.62

supply:
  pressure: 206.19 psia               # toda presión indica si es manométrica o absoluta
  max_pressure: 28 kgf/cm2 g          # la máxima del gasoducto; rige el espesor
  temperature: 21.1 degC

demand:
  flow: 400 Sm3/h
  min_flow: 40 Sm3/h

delivery:
  min_pressure: 200 psia

route:
  location_class: 4
  cover: 1.2 m
  segments:
    - {name: Cruce de la avenida, length: 117.67 m, crossing: uncased_road, fittings: {plug_valve: 1, tee_branch: 1}}
    - {name: Barda oriente, length: 29.93 m, fittings: {long_elbow_90: 1}}
    - {name: Barda sur, length: 28.80 m, fittings: {long_elbow_90: 1}}
    - {name: Entrada al predio, length: 11.00 m, fittings: {long_elbow_90: 2}}

pipe:
  size: NPS 2                         # o auto, o una lista de candidatos
  wall: sch 40
  grade: A

code:
  standard: ASME B31.8

hydraulics:
  method: panhandle_a                 # la de la tesis; general es válida con cualquier flujo
  efficiency: 0.92
  max_velocity: 20 m/s

station:
  outlet_pressure: 50 psig
  downstream_maop: 100 psig
  filter: separator
  regulator: {}                       # de la serie genérica; o cv y xt, o catalogue: archivo
  relief: {set_pressure: 90 psig}
  meter: {type: auto}
  siting:                             # distancias ilustrativas
    distances: {ignition_source: 35 m, substation: 28 m, combustible_storage: 40 m, road: 12 m}
