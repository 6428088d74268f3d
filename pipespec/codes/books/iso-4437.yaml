# A standard for the pipe alone. What it leaves to national rules is borrowed.
rulebook: 1
name: ISO 4437
edition: {en: in an edition that is not confirmed, es: en una edición no confirmada}
title: "ISO 4437, EN 1555, Plastics piping systems for the supply of gaseous fuels: Polyethylene (PE)."
fluids: [gas]
classes: 4
options: [lateral]

plastic:
  # No clause number is known.
  confirmed: false
  # Its design coefficient C is 2.
  designs: [{design_factor: 0.5, max_pressure: 10 barg, min_walls: {63 mm: 2.3 mm}, confirmed: true}]
  derating:
    temperatures: [20 degC, 30 degC, 40 degC]
    # The inverses of 1, 1.1 and 1.3.
    grades: {PE80: [1, 0.909090909091, 0.769230769231], PE100: [1, 0.909090909091, 0.769230769231]}
  min_temperature: -20 degC
  sdrs: [26, 17, 11]
  test: {from: 49 CFR 192}
cover: {from: 49 CFR 192}
valves: {from: 49 CFR 192}
overpressure: {from: 49 CFR 192}
buildings: {from: 49 CFR 192}
impact_radius: {from: 49 CFR 192}
odorisation: {from: 49 CFR 192}
