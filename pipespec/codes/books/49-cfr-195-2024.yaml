# The code has no location classes. Classes 3 and 4 of a spec mark built-up ground, which is of high consequence.
rulebook: 1
name: 49 CFR 195
edition: {en: as amended to April 2024, es: con sus enmiendas hasta abril de 2024}
title: 49 CFR Part 195, Transportation of Hazardous Liquids by Pipeline.
cited_as: 49 CFR
fluids: [liquid]

scope:
  # The rule derates nothing. This is where part 192 starts to.
  max_temperature: {general: 250 degF, confirmed: false}
  unlisted_seams: [unknown]
  clause: 195.106(e)
wall: {formula: outside_diameter, clause: "195.106"}
yield_strength: {clause: 195.106(b)}
design_factor: {general: 0.72, crossings: {riser: 0.60, platform: 0.60}, clause: "195.106"}
joint_factor:
  # It stands for an unknown seam until the authority gives one.
  from: 49 CFR 192
  clause: 195.106(e)
  general: 1
  cases: [{when: {seam: furnace_butt}, value: 0.6}]
stress: {from: ASME B31.4}

test:
  clause: "195.304"
  factor: 1.25
  # Four hours for strength and, as buried pipe cannot be watched, four more for leaks.
  hold: 8 h
  pneumatic:
    clause: "195.306"
    cases:
      - {when: {medium: [air, nitrogen], fluid: liquid, stress: {up_to: 20 %}}, value: 100 %}
      - when:
          medium: nitrogen
          fluid: carbon_dioxide
          location_class: [1, 2]
          high_consequence: false
          joint_factor: {from: 1}
        value: 80 %
maop: {clause: "195.406"}

cover:
  clause: "195.248"
  general: 30 in
  cases:
    - {when: {offshore: true, water_depth: {below: 12 ft}, rock: true}, value: 18 in}
    - {when: {offshore: true, water_depth: {below: 12 ft}}, value: 36 in}
    - {when: {crossing: water, width: {from: 100 ft}, rock: true}, value: 18 in}
    - {when: {crossing: water, width: {from: 100 ft}}, value: 48 in}
    - when:
        crossing:
          [cased_road, cased_railway, uncased_unimproved_road, uncased_road, uncased_railway, along_road, along_railway]
      value: 36 in
    - {when: {location_class: [3, 4], rock: true}, value: 30 in}
    - {when: {location_class: [3, 4]}, value: 36 in}
    - {when: {rock: true}, value: 18 in}
extra_cover: {clause: "195.210", cases: [{when: {near_buildings: true}, value: 12 in}]}

valves:
  clause: "195.260"
  isolation: waters_and_high_consequence
  spacing:
    general: 20 mi
    cases:
      - {when: {service: gathering, fluid: liquid, diameter: {up_to: 8.63 in}}, value: none}
      # A highly volatile liquid, as 195.2 defines it.
      - {when: {fluid: liquid, vapour_pressure: {above: 40 psia}, location_class: [3, 4]}, value: 7.5 mi}
      - when: {fluid: liquid, vapour_pressure: {above: 40 psia}, high_consequence: true}
        value: 7.5 mi
        clause: 195.418(b)
      - {when: [{high_consequence: true}, {location_class: [3, 4]}], value: 15 mi}

overpressure: {bands: [{factor: 1.1}], clause: 195.406(b)}
buildings: {from: 49 CFR 192}
fracture: {clause: "195.111"}
history: {from: 49 CFR 192}

duties:
  - id: materials.suitability
    clause: "195.102"
    subject: {en: Materials suit the temperature, es: Materiales aptos para la temperatura}
    checks: [material.min_temperature]
  - id: pipe.external_loads
    clause: 195.108, 195.110
    subject: {en: External pressure and loads, es: Presión y cargas externas}
    checks: [burial.ovality, burial.buckling, burial.bending, burial.crossing_stress, subsea.collapse]
    any_check: true
    routine: true
    shall:
      en: Allow also for earthquakes, vibration, and the stress at supports.
      es: Considerar además los sismos, la vibración y el esfuerzo en los soportes.
  - id: materials.steel
    clause: 195.112, 195.116, 195.118
    subject: {en: "Pipe, valves and fittings", es: "Tubería, válvulas y accesorios"}
    when: {existing: false}
    routine: true
    shall:
      en: Order them to a written specification, with valves tested to API 6D and fittings as strong as the pipe.
      es: Pedirlos con especificación escrita, con válvulas probadas según API 6D y accesorios tan resistentes como el tubo.
  - id: pipe.inspection_tools
    clause: "195.120"
    subject: {en: Passage of in-line inspection tools, es: Paso de herramientas de inspección interna}
    when: {existing: false}
    unless: [{crossing: [metering_station, compressor_station]}, {offshore: true, diameter: {below: 10.75 in}}]
    prohibits: obstruction
    routine: true
    shall:
      en: Valves, bends, tees and changes of bore let in-line inspection tools pass.
      es: Las válvulas, curvas, tes y cambios de diámetro dejan pasar las herramientas de inspección interna.
  - id: components.branches
    clause: "195.122"
    subject: {en: Welded branches, es: Ramales soldados}
    when: {has: branch}
    checks: [branch.area, branch.wall]
    any_check: true
  - id: components.ratings
    clause: 195.124, 195.126, 195.128, 195.130
    subject: {en: Ratings of flanges and assemblies, es: Clase de bridas y arreglos}
    checks: [pipe.flange_class]
  - id: operation.leak_detection
    clause: "195.134"
    subject: {en: Leak detection, es: Detección de fugas}
    when: {fluid: liquid, offshore: false}
    routine: true
    shall:
      en: Provide it, to API RP 1130 if it is computational.
      es: Proveerla, según API RP 1130 si es computacional.
  - id: route.buildings
    clause: "195.210"
    subject: {en: Distance from buildings, es: Distancia a los edificios}
    when: {offshore: false, existing: false}
    routine: true
    shall:
      en: Keep 50 ft from dwellings, industrial buildings and places of assembly, or add 12 in of cover there.
      es: Mantener 50 ft a viviendas, edificios industriales y lugares de reunión, o añadir ahí 12 in de cubierta.
  - id: construction.bends
    clause: "195.212"
    subject: {en: Bends, es: Curvas}
    when: {existing: false}
    routine: true
    shall:
      en: Make no wrinkle bends, and keep the seam near the neutral axis.
      es: No hacer curvas con arrugas, y mantener la costura cerca del eje neutro.
  - id: subsea.burial
    clause: 195.246(b)
    subject: {en: Pipe in 12 to 200 ft of sea, es: Tubería en mar de 12 a 200 ft de profundidad}
    when: {offshore: true, water_depth: {up_to: 200 ft}}
    shall:
      en: >-
        In 12 to 200 ft of water the pipe lies below the seabed, or is on stanchions, anchored, heavily concrete
        coated or equally protected. In the Gulf of Mexico it has 36 in of cover out to a depth of 15 ft.
      es: >-
        Entre 12 y 200 ft de agua la tubería queda bajo el lecho marino, o va sobre soportes, anclada, con lastre
        grueso de concreto o con protección equivalente. En el golfo de México lleva 36 in de cubierta hasta 15 ft
        de profundidad.
  - id: construction.clearance
    clause: "195.250"
    subject: {en: Clearance underground, es: Separación bajo tierra}
    when: {existing: false}
    routine: true
    shall: {en: Keep 12 in from other structures., es: Mantener 12 in de otras estructuras.}
  - id: valves.rupture_mitigation
    clause: 195.258(c), 195.418
    subject: {en: Rupture-mitigation valves, es: Válvulas de mitigación de rupturas}
    when: {diameter: {from: 6 in}, offshore: false, existing: false}
    unless: {service: gathering, fluid: liquid, diameter: {up_to: 8.63 in}}
    shall:
      en: The block valves shall be rupture-mitigation valves, automatic or remotely controlled.
      es: Las válvulas de seccionamiento deben ser de mitigación de rupturas, automáticas o de control remoto.
  - id: valves.sites
    clause: 195.260(a), (b), (d), (f)
    subject: {en: Other valves, es: Otras válvulas}
    routine: true
    shall:
      en: Fit valves on both sides of pump stations, tank areas and drinking-water reservoirs, and at each lateral.
      es: Instalar válvulas a ambos lados de estaciones de bombeo, patios de tanques y embalses de agua potable, y en cada ramal.
  - id: valves.flood_plain
    clause: 195.260(e)(1)
    subject: {en: Valves at wide water, es: Válvulas en cruces de agua anchos}
    when: {crossing: water, width: {above: 100 ft}, offshore: false, existing: false}
    shall:
      en: The valves at a wide water crossing stand outside the 100-year flood plain, or have flood-proof controls.
      es: Las válvulas de un cruce de agua ancho quedan fuera de la llanura de inundación de 100 años, o tienen mandos a prueba de inundación.
  - id: testing.components
    clause: "195.305"
    subject: {en: Test of components, es: Prueba de componentes}
    when: {existing: false}
    routine: true
    shall: {en: Test all fittings with the pipe., es: Probar todos los accesorios con la tubería.}
  - id: testing.near_buildings
    clause: 195.306(c)
    subject: {en: Test of a CO2 line with inert gas, es: Prueba de una línea de CO2 con gas inerte}
    when: {fluid: carbon_dioxide, medium: nitrogen}
    shall:
      en: >-
        The pipe is new and outside populated areas. Buildings within 300 ft are empty while the hoop stress is 50 %
        of SMYS or more, and the crew is in touch along the whole section.
      es: >-
        La tubería es nueva y está fuera de zonas pobladas. Los edificios a menos de 300 ft se desalojan mientras el
        esfuerzo circunferencial sea del 50 % del SMYS o más, y la cuadrilla se comunica a lo largo de toda la sección.
  - id: overpressure.devices
    clause: "195.428"
    confirmed: false
    subject: {en: Pressure controls, es: Controles de presión}
    routine: true
    shall:
      en: Test them each year, or twice a year for a highly volatile liquid.
      es: Probarlos cada año, o dos veces al año si el líquido es muy volátil.
  - id: corrosion.coating
    clause: "195.557"
    subject: {en: Coating of buried steel, es: Recubrimiento del acero enterrado}
    unless: [{installed: {below: 1970}}, {crossing: [bridge, metering_station, compressor_station, platform]}]
    prohibits: bare_steel
    routine: true
    shall: {en: Coat all buried or submerged pipe., es: Recubrir toda tubería enterrada o sumergida.}
  - id: corrosion.cathodic_protection
    clause: 195.563, 195.571
    subject: {en: Level of cathodic protection, es: Nivel de protección catódica}
    checks: [cathodic.anodes, cathodic.voltage]
    any_check: true
    routine: true
    shall:
      en: Keep it at the rule's criteria, and below what would harm the coating.
      es: Mantenerla en los criterios del reglamento, y por debajo de lo que dañaría el recubrimiento.
  - id: corrosion.isolation
    clause: 195.567, 195.573, 195.575, 195.577
    subject: {en: Isolation and test leads, es: Aislamiento eléctrico y cables de medición}
    routine: true
    shall:
      en: Isolate the pipe from other metal, fit test leads, control stray currents, and test the protection each year.
      es: Aislar la tubería de otros metales, instalar cables de medición, controlar las corrientes parásitas y probar la protección cada año.
  - id: corrosion.internal
    clause: "195.579"
    subject: {en: Internal corrosion, es: Corrosión interna}
    checks: [corrosion.allowance]
  - id: corrosion.atmospheric
    clause: 195.581, 195.583
    subject: {en: Pipe in air, es: Tubería aérea}
    routine: true
    shall:
      en: Coat any pipe above ground, and inspect it every three years, or each year offshore.
      es: Recubrir toda tubería sobre el terreno, e inspeccionarla cada tres años, o cada año costa afuera.
