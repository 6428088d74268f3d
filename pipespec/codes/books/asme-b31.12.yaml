# The text was not read. Its figures are those that open studies of it give.
rulebook: 1
name: ASME B31.12
edition:
  en: Part PL as open studies give it, in an edition that is not confirmed
  es: parte PL según estudios abiertos, en una edición no confirmada
title: ASME B31.12, Hydrogen Piping and Pipelines, Part PL.
fluids: [hydrogen]
classes: 4
options: [option, lateral]

scope:
  max_temperature: {from: 49 CFR 192}
  stress_below: {from: 49 CFR 192}
  clause: Part PL
  confirmed: false
  max_pressure: 3000 psig
  max_smys: {general: 70000 psi, cases: [{when: {option: B}, value: 80000 psi}]}
wall: {formula: outside_diameter, clause: Part PL}
design_factor:
  # For the crossings.
  from: 49 CFR 192
  clause: Part PL
  general: [0.50, 0.50, 0.50, 0.40]
  cases: [{when: {option: B}, value: [0.72, 0.60, 0.50, 0.40]}]
joint_factor: {from: 49 CFR 192}
temperature_factor: {from: 49 CFR 192}
stress: {from: ASME B31.8}
test:
  factor: {general: 1.5, clause: Part PL, confirmed: false}
  hold: {from: 49 CFR 192}
  min_pressure: {from: 49 CFR 192}
  pneumatic: {from: 49 CFR 192}
maop: {clause: Part PL, confirmed: false}
cover: {from: 49 CFR 192}
valves: {from: 49 CFR 192}
overpressure: {from: 49 CFR 192}
buildings: {from: 49 CFR 192}
impact_radius: {from: 49 CFR 192}
odorisation: {from: 49 CFR 192}
history: {from: 49 CFR 192}

hydrogen:
  clause: Part PL
  confirmed: false
  max_water: 20 ppm
  caution_smys: 65000 psi
  caution_pressure: 1500 psig
  material_factor:
    clause: Table IX-5A
    confirmed: true
    when: {option: A}
    pressures: [2000 psig, 2200 psig, 2400 psig, 2600 psig, 2800 psig, 3000 psig]
    rows:
      52000 psi: [1.0, 0.954, 0.910, 0.880, 0.840, 0.780]
      60000 psi: [0.874, 0.834, 0.796, 0.770, 0.734, 0.682]
      70000 psi: [0.776, 0.742, 0.706, 0.684, 0.652, 0.606]
      80000 psi: [0.694, 0.662, 0.632, 0.610, 0.584, 0.542]

duties:
  - id: hydrogen.steel
    clause: Part PL
    confirmed: false
    subject: {en: Steel for hydrogen, es: Acero para hidrógeno}
    when: {material: steel}
    shall:
      en: Pipe, welds and valves are ordered for hydrogen, with welds no harder than 235 HV10.
      es: La tubería, las soldaduras y las válvulas se piden para hidrógeno, con soldaduras de dureza no mayor de 235 HV10.
  - id: hydrogen.option_b
    clause: Part PL
    confirmed: false
    subject: {en: Qualification under option B, es: Calificación con la opción B}
    when: {option: B, material: steel}
    shall:
      en: The pipe and its welds are qualified in hydrogen, with a threshold stress intensity of at least 55 MPa√m.
      es: La tubería y sus soldaduras se califican en hidrógeno, con una intensidad de esfuerzo umbral de al menos 55 MPa√m.
  - id: hydrogen.fracture_control
    clause: Part PL
    confirmed: false
    subject: {en: Fracture control, es: Control de fractura}
    when: {stress: {above: 40 %}}
    shall:
      en: The pipe is ordered with the code's fracture control. Without it, the design factor is 0.40.
      es: La tubería se pide con el control de fractura de la norma. Sin él, el factor de diseño es 0.40.
