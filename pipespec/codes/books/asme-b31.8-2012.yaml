# The text was not read. A confirmed figure agrees between independent accounts of it.
rulebook: 1
name: ASME B31.8
edition: {en: 2012 edition, es: edición de 2012}
title: ASME B31.8-2012, Gas Transmission and Distribution Piping Systems.
fluids: [gas]
classes: 4
options: [division, lateral]

scope: {max_temperature: {from: 49 CFR 192}, stress_below: {from: 49 CFR 192}}
wall: {formula: outside_diameter, clause: 841.1.1}
design_factor:
  clause: 841.1.6-2
  general: [0.72, 0.60, 0.50, 0.40]
  cases: [{when: {division: 1, location_class: 1}, value: 0.80}]
  crossings:
    cased_road: [0.72, 0.60, 0.50, 0.40]
    cased_railway: [0.72, 0.60, 0.50, 0.40]
    uncased_unimproved_road: [0.60, 0.60, 0.50, 0.40]
    uncased_road: [0.60, 0.50, 0.50, 0.40]
    uncased_railway: [0.60, 0.50, 0.50, 0.40]
    along_road: [0.60, 0.60, 0.50, 0.40]
    along_railway: [0.60, 0.60, 0.50, 0.40]
    bridge: [0.60, 0.60, 0.50, 0.40]
    assembly: [0.60, 0.60, 0.50, 0.40]
    metering_station: [0.60, 0.60, 0.50, 0.40]
    compressor_station: [0.50, 0.50, 0.50, 0.40]
    riser: [0.50, 0.50, 0.50, 0.40]
    platform: [0.50, 0.50, 0.50, 0.40]
joint_factor: {from: 49 CFR 192}
temperature_factor: {from: 49 CFR 192}
stress: {combined: 90 %, clause: "833.4"}

test:
  clause: 841.3.2
  confirmed: false
  factor:
    general: [1.25, 1.25, 1.5, 1.5]
    crossings: {metering_station: 1.5, compressor_station: 1.5, riser: 1.5, platform: 1.5}
  hold: 2 h
  min_pressure: {from: 49 CFR 192}
  pneumatic: {from: 49 CFR 192}
maop: {clause: 845.2.2, confirmed: false}

cover: {from: 49 CFR 192}
valves: {spacing: [20 mi, 15 mi, 10 mi, 5 mi], counting: mean, clause: "846.1", confirmed: false}
overpressure:
  from: 49 CFR 192
  floor: {cases: [{when: {division: 1}, value: 1.04}], confirmed: false}
buildings: {from: 49 CFR 192}
impact_radius: {from: 49 CFR 192}
odorisation: {from: 49 CFR 192}
class_change: {from: 49 CFR 192}
history: {from: 49 CFR 192}

duties:
  - id: valves.assembly
    clause: 841.1.6-2
    subject: {en: Pipe at block valves, es: Tubería en las válvulas de seccionamiento}
    when: {material: steel, existing: false, location_class: 1, has: block_valve}
    wall_for: assembly
    shall:
      en: In class 1, each valve assembly takes a design factor of 0.60.
      es: En clase 1, cada arreglo de válvula lleva un factor de diseño de 0.60.
