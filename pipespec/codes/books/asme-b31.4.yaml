# The text was not read. A confirmed figure agrees between independent accounts of it.
rulebook: 1
name: ASME B31.4
edition: {en: in an edition that is not confirmed, es: en una edición no confirmada}
title: ASME B31.4, Pipeline Transportation Systems for Liquids and Slurries.
fluids: [liquid]

scope: {max_temperature: 250 degF, confirmed: false}
wall: {formula: outside_diameter, clause: 403.2.1, confirmed: false}
design_factor: {from: 49 CFR 195}
joint_factor: {from: 49 CFR 192}
stress: {combined: 90 %, clause: 403.3.1, confirmed: false}
test:
  clause: 437.4.1
  factor: 1.25
  hold: {general: 4 h, confirmed: false}
  pneumatic: {from: 49 CFR 195}
maop: {clause: 437.4.1}
cover: {from: 49 CFR 195}
extra_cover: {from: 49 CFR 195}
valves: {from: 49 CFR 195}
overpressure: {bands: [{factor: 1.1}], clause: 403.3.4, confirmed: false}
buildings: {from: 49 CFR 192}
fracture: {from: 49 CFR 195}
history: {from: 49 CFR 192}
