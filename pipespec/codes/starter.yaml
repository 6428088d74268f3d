# yaml-language-server: $schema=rulebook.schema.json
# A design code, or a firm's practice, as data. Name it in a spec with   code: {file: rulebook.yaml}
# Every figure and clause below is invented, to show the format. Replace them with your document's.
# What you leave out is not assessed, and the report says so. `pipespec codes rulebook.yaml` prints it as a table.
rulebook: 1
name: Example gas code
edition: "1"
# With this, you state only what differs, and the report names whatever is less strict than the base.
# based_on: ASME B31.8
fluids: [gas]  # any of gas, hydrogen and liquid
classes: 3  # of location; leave it out if there are none

# Each figure needs its clause. Mark one that you have not read in the document itself with confirmed: false,
# and the report prints a dagger beside it.
scope: {max_temperature: 120 degC, clause: "1.2", confirmed: false}

# The hoop stress on the outside_diameter or the mean_diameter, in the nominal or the minimum wall.
# The minimum wall is the nominal less the spec's pipe.wall_tolerance.
wall: {formula: mean_diameter, thickness: minimum, clause: "6.1", confirmed: false}

# A figure is one value, or a list with one for each class.
design_factor:
  clause: "6.2"
  confirmed: false
  general: [0.72, 0.60, 0.45]
  crossings: {uncased_road: [0.60, 0.50, 0.45], metering_station: [0.60, 0.60, 0.45]}
stress: {combined: 90 %, clause: "6.3", confirmed: false}

test:
  clause: "9.1"
  confirmed: false
  factor: 1.3
  hold: 4 h

# The first case that applies takes the place of the general figure.
cover:
  clause: "7.4"
  confirmed: false
  general: 0.9 m
  cases:
    - {when: {crossing: water}, value: 1.5 m}
    - {when: {rock: true}, value: 0.6 m}

valves: {spacing: [30 km, 20 km, 10 km], clause: "7.6", confirmed: false}
overpressure: {bands: [{factor: 1.1}], clause: "8.2", confirmed: false}

# A rule can be borrowed from another rulebook. The report prints each borrowing.
# joint_factor: {from: 49 CFR 192}

# What cannot be computed becomes a provision, and a row of the compliance matrix.
duties:
  - id: markers
    clause: "7.9"
    confirmed: false
    subject: {en: Line markers, es: Señalización}
    when: {location_class: [2, 3]}
    shall: {en: The route is marked at every crossing., es: El trazo se señaliza en cada cruce.}
