# A clause marked unconfirmed was read only in a version that has since been amended, or not in the rule itself.
rulebook: 1
name: 49 CFR 192
edition: {en: as amended to June 2024, es: con sus enmiendas hasta junio de 2024}
title: "49 CFR Part 192, Transportation of Natural and Other Gas by Pipeline: Minimum Federal Safety Standards."
cited_as: 49 CFR
fluids: [gas]
classes: 4
options: [alternative_maop, lateral]

scope:
  max_temperature: {general: 450 degF, clause: "192.115"}
  stress_below:
    clause: "192.3"
    cases: [{when: {service: [distribution, service_line]}, value: 20 %}]
  diameter_ratio_below:
    clause: "192.112"
    confirmed: false
    cases: [{when: {alternative_maop: true, location_class: [1, 2, 3]}, value: 100}]
gas_quality:
  clause: 192.620(d)(5)
  carbon_dioxide: {cases: [{when: {alternative_maop: true, location_class: [1, 2, 3]}, value: 30000 ppm}]}
  hydrogen_sulfide: {cases: [{when: {alternative_maop: true, location_class: [1, 2, 3]}, value: 16 ppm}]}
  # 7 lb/MMscf.
  water: {cases: [{when: {alternative_maop: true, location_class: [1, 2, 3]}, value: 147.5 ppm}]}

wall: {formula: outside_diameter, clause: "192.105"}
yield_strength: {clause: "192.107"}
design_factor:
  clause: "192.111"
  general: [0.72, 0.60, 0.50, 0.40]
  cases: [{when: {alternative_maop: true}, value: [0.80, 0.67, 0.56, 0.40], clause: 192.620(a)(1)}]
  crossings:
    uncased_unimproved_road: [0.60, 0.60, 0.50, 0.40]
    uncased_road: [0.60, 0.50, 0.50, 0.40]
    uncased_railway: [0.60, 0.50, 0.50, 0.40]
    along_road: [0.60, 0.60, 0.50, 0.40]
    along_railway: [0.60, 0.60, 0.50, 0.40]
    bridge: [0.60, 0.60, 0.50, 0.40]
    assembly: [0.60, 0.60, 0.50, 0.40]
    metering_station: [0.50, 0.50, 0.50, 0.40]
    compressor_station: [0.50, 0.50, 0.50, 0.40]
    riser: [0.50, 0.50, 0.50, 0.40]
    platform: [0.50, 0.50, 0.50, 0.40]
joint_factor:
  clause: "192.113"
  general: 1
  cases:
    - {when: {seam: furnace_butt}, value: 0.6}
    # NPS 4 is 4.5 in outside.
    - {when: {seam: unknown, diameter: {above: 4.51 in}}, value: 0.8}
    - {when: {seam: unknown}, value: 0.6}
temperature_factor:
  clause: "192.115"
  table: {250 degF: 1, 300 degF: 0.967, 350 degF: 0.933, 400 degF: 0.900, 450 degF: 0.867}
stress: {from: ASME B31.8}

test:
  factor:
    clause: "192.619"
    general: [1.25, 1.25, 1.5, 1.5]
    cases:
      - {when: {service_stated: true, pressure: {below: 100 psig}}, value: 1}
      - when: {crossing: [metering_station, compressor_station, riser, platform], location_class: [1, 2]}
        value: 1.5
      - {when: {alternative_maop: true}, value: [1.25, 1.5, 1.5, 1.5], clause: 192.620(a)(2)}
      # A year that straddles one of the rule's dates counts as after it.
      - {when: {installed: {below: 1970}, location_class: [3, 4]}, value: 1.4}
      - when:
          - {installed: {below: 2020}, location_class: 1, offshore: false}
          - {installed: {below: 1977}, location_class: 1}
        value: 1.1
  min_pressure:
    clause: "192.509"
    cases:
      - {when: {service: service_line, pressure: {from: 1 psig, up_to: 40 psig}}, value: 50 psig, clause: "192.511"}
      - {when: {service: service_line, pressure: {above: 40 psig, below: 100 psig}}, value: 90 psig, clause: "192.511"}
      - {when: {pressure: {below: 1 psig}}, value: 10 psig}
      - {when: {pressure: {below: 100 psig}}, value: 90 psig}
  hold:
    clause: "192.507"
    general: 1 h
    cases:
      - {when: {stress: {from: 30 %}}, value: 8 h, clause: 192.505(c)}
      - {when: {service_stated: true, pressure: {below: 100 psig}}, value: none, clause: "192.509"}
      - {when: {service: service_line}, value: none, clause: "192.511"}
  pneumatic:
    clause: "192.503"
    general: [80 %, 75 %, 50 %, 40 %]
    cases:
      - when: {medium: gas, near_buildings: true, location_class: [1, 2], stress: {from: 30 %}}
        value: none
        clause: 192.505(a)
      - {when: {medium: gas}, value: [80 %, 30 %, 30 %, 30 %]}
maop: {clause: "192.619"}

cover:
  clause: "192.327"
  general: 36 in
  cases:
    - {when: {alternative_maop: true, location_class: [1, 2, 3], rock: true, offshore: false}, value: 36 in, clause: "192.328"}
    - {when: {offshore: true, water_depth: {below: 12 ft}, rock: true}, value: 18 in}
    - {when: {offshore: true, water_depth: {below: 12 ft}}, value: 36 in}
    # Any water is taken to be navigable.
    - {when: {crossing: water, rock: true}, value: 24 in}
    - {when: {crossing: water}, value: 48 in}
    - {when: {service: service_line, crossing: [none, private_road, assembly]}, value: 12 in, clause: "192.361"}
    - {when: {service: service_line}, value: 18 in, clause: "192.361"}
    - {when: {service: distribution}, value: 24 in}
    - {when: {alternative_maop: true, location_class: [1, 2, 3]}, value: 36 in, clause: "192.328"}
    - {when: {location_class: 1, crossing: [none, private_road, assembly], rock: true}, value: 18 in}
    - {when: {location_class: 1, crossing: [none, private_road, assembly]}, value: 30 in}
    - {when: {rock: true}, value: 24 in}

valves:
  clause: "192.179"
  counting: reach
  spacing:
    general: [20 mi, 15 mi, 8 mi, 5 mi]
    cases: [{when: {service: [distribution, service_line]}, value: none, clause: "192.181"}]
  max_apart:
    clause: 192.634(b)
    cases:
      - when:
          - {service: [gathering, distribution, service_line]}
          - {service_stated: false, stress: {below: 20 %}}
          - {service_stated: false, material: polyethylene}
          - {existing: true}
          - {diameter: {below: 6 in}}
        value: none
      - {when: {location_class: 3}, value: 15 mi}
      - {when: {location_class: 4}, value: 8 mi}

overpressure:
  clause: "192.201"
  bands:
    - {from: 60 psig, factor: 1.1, stress: 75 %}
    - {from: 12 psig, plus: 6 psi}
    - {factor: 1.5}
  floor: {clause: 192.620(e), cases: [{when: {alternative_maop: true, location_class: [1, 2, 3]}, value: 1.04}]}
  cap: {clause: 192.620(e), cases: [{when: {alternative_maop: true, location_class: [1, 2, 3]}, value: 1.04}]}

buildings: {length: 1 mi, max_counts: [10, 45], clause: "192.5"}
impact_radius:
  clause: "192.903"
  natural: 0.69
  rich: {general: 0.73, confirmed: false}
  hydrogen: {general: 0.47, confirmed: false}
odorisation: {rule: populated_areas, clause: "192.625"}
class_change: {rule: confirmed_by_test, clause: "192.611"}
history: {installed_by: 1970, tested_by: 1965, clause: 192.619(a)(3)}

plastic:
  clause: "192.121"
  designs:
    # For pipe made since 22 January 2019.
    - design_factor: 0.40
      max_pressure: 125 psig
      max_diameter: 24 in
      min_walls:
        0.875 in: 0.090 in
        1.05 in: 0.095 in
        1.125 in: 0.099 in
        1.315 in: 0.119 in
        1.375 in: 0.121 in
        1.66 in: 0.151 in
        1.9 in: 0.173 in
        2.375 in: 0.216 in
        3.5 in: 0.259 in
        4.5 in: 0.265 in
      rounding: 0.0005 in
    - when: {service: [transmission, gathering], service_stated: true, location_class: [1, 2]}
      design_factor: 0.32
      min_walls: {5000 mm: 0.062 in}
    - design_factor: 0.32
      max_pressure: 100 psig
      min_walls: {5000 mm: 0.062 in}
  derating:
    confirmed: false
    temperatures: [73 degF, 100 degF, 120 degF, 140 degF]
    grades: {PE2708: [1, 0.8, 0.64, 0.64], PE4710: [1, 0.78125, 0.625, 0.625]}
  min_temperature: -20 degF
  sdrs: [21, 17, 13.5, 11, 9, 7]
  test: {factor: 1.5, min_pressure: 50 psig, max_factor: 2.5, clause: "192.513"}

duties:
  - id: materials.suitability
    clause: "192.53"
    subject: {en: Materials suit the temperature and the gas, es: Materiales aptos para la temperatura y el gas}
    checks: [material.min_temperature, material.sour, pipe.temperature_range]
    any_check: true
  - id: materials.steel
    clause: "192.55"
    subject: {en: Steel pipe, es: Tubería de acero}
    when: {material: steel, existing: false}
    routine: true
    shall: {en: Order the pipe to a listed specification., es: Pedir la tubería con una especificación reconocida.}
  - id: materials.plastic
    clause: "192.59"
    subject: {en: Plastic pipe, es: Tubería plástica}
    when: {material: polyethylene}
    routine: true
    shall:
      en: Order it to a listed specification, with no regrind.
      es: Pedirla con una especificación reconocida, sin material reprocesado.
  - id: materials.haulage
    clause: "192.65"
    subject: {en: Haulage of thin pipe, es: Transporte de tubería delgada}
    when: {material: steel, existing: false, diameter_ratio: {from: 70}, stress: {from: 20 %}}
    shall:
      en: The pipe is hauled to API RP 5L1 by rail, 5LW by water and 5LT by road.
      es: La tubería se transporta según API RP 5L1 por ferrocarril, 5LW por agua y 5LT por carretera.
  - id: pipe.external_loads
    clause: "192.103"
    subject: {en: External loads, es: Cargas externas}
    checks: [burial.ovality, burial.buckling, burial.bending, burial.crossing_stress, subsea.collapse]
    any_check: true
  - id: valves.assembly
    clause: 192.111(b)
    subject: {en: Pipe at block valves, es: Tubería en las válvulas de seccionamiento}
    when: {material: steel, existing: false, location_class: 1, has: block_valve}
    wall_for: assembly
    shall:
      en: In class 1, each valve assembly and five diameters of pipe on each side take a design factor of 0.60.
      es: En clase 1, cada arreglo de válvula y cinco diámetros de tubo a cada lado llevan un factor de diseño de 0.60.
  - id: components.ratings
    clause: 192.143, 192.145, 192.147
    subject: {en: Ratings of valves and flanges, es: Clase de válvulas y bridas}
    when: {material: steel}
    checks: [pipe.flange_class, station.header.flange_class]
    any_check: true
  - id: pipe.inspection_tools
    clause: "192.150"
    subject: {en: Passage of in-line inspection tools, es: Paso de herramientas de inspección interna}
    when: {service: transmission, material: steel, existing: false}
    unless:
      - {service_stated: false, stress: {below: 20 %}}
      - {crossing: [metering_station, compressor_station]}
      - {offshore: true, diameter: {below: 10.75 in}}
    prohibits: obstruction
    routine: true
    shall:
      en: Valves, bends, tees and changes of bore let in-line inspection tools pass.
      es: Las válvulas, curvas, tes y cambios de diámetro dejan pasar las herramientas de inspección interna.
  - id: components.vessels
    clause: "192.153"
    subject: {en: Welded components, es: Componentes soldados}
    when: {existing: false, has: [station, compressor]}
    routine: true
    shall:
      en: Build vessels to ASME VIII, and test them to 1.3 times the MAOP.
      es: Fabricar los recipientes según ASME VIII y probarlos a 1.3 veces la PMOP.
  - id: components.branches
    clause: "192.155"
    subject: {en: Welded branches, es: Ramales soldados}
    when: {material: steel, has: branch}
    checks: [branch.area, branch.wall]
    any_check: true
  - id: pipe.supports
    clause: 192.159, 192.161
    subject: {en: Flexibility and supports, es: Flexibilidad y soportes}
    when: {material: steel, existing: false}
    routine: true
    shall:
      en: Allow for thermal movement. From 50 % of SMYS, supports encircle exposed pipe and are not welded to it.
      es: Prever el movimiento térmico. Desde el 50 % del SMYS, los soportes rodean el tubo expuesto y no se le sueldan.
  - id: station.compressor
    clause: 192.163, 192.165, 192.167, 192.169, 192.171, 192.173
    subject: {en: Compressor stations, es: Estaciones de compresión}
    when: {has: compressor}
    shall:
      en: >-
        Each compressor station has two exits on each floor, liquid separators, ventilation, fire protection and
        relief within 10 % of its MAOP. Unless it is an unattended field station of up to 1,000 hp, it has an
        emergency shutdown that works from two points within 500 ft.
      es: >-
        Cada estación de compresión tiene dos salidas por planta, separadores de líquido, ventilación, protección
        contra incendio y relevo dentro del 10 % de su PMOP. Salvo que sea de campo, sin personal y de hasta
        1000 hp, tiene un paro de emergencia que se acciona desde dos puntos a no más de 500 ft.
  - id: valves.blowdown
    clause: 192.179(c)
    subject: {en: Blowdown valves, es: Válvulas de venteo}
    when: {service: [transmission, gathering], offshore: false, has: block_valve}
    routine: true
    shall:
      en: Give each section a blowdown valve that discharges safely.
      es: Dotar cada sección de una válvula de venteo que descargue sin peligro.
  - id: valves.rupture_mitigation
    clause: 192.179(e), 192.634, 192.636
    subject: {en: Rupture-mitigation valves, es: Válvulas de mitigación de rupturas}
    when:
      - {service: transmission, diameter: {from: 6 in}, location_class: [3, 4]}
      - {service: transmission, diameter: {from: 6 in}, impact_radius: {above: 150 ft}}
    unless:
      - {existing: true}
      - {offshore: true}
      - {crossing: metering_station}
      - {service_stated: false, stress: {below: 20 %}}
      - {service_stated: false, material: polyethylene}
    shall:
      en: >-
        The block valves shall be rupture-mitigation valves, automatic or remotely controlled, that shut within 30 min of
        a rupture being identified. Their position and pressures are monitored, and laterals are valved too.
      es: >-
        Las válvulas de seccionamiento deben ser de mitigación de rupturas, automáticas o de control remoto, y cerrar en
        30 min desde que se identifica una ruptura. Se vigilan su posición y sus presiones, y los ramales también
        llevan válvula.
  - id: valves.distribution
    clause: "192.181"
    subject: {en: Valves in mains, es: Válvulas en la red de distribución}
    when: {service: distribution}
    shall:
      en: Valves are spaced to shut a main down quickly in an emergency, with one before each regulator station.
      es: Las válvulas se espacian para aislar pronto una tubería en una emergencia, con una antes de cada estación de regulación.
  - id: overpressure.devices
    clause: 192.195, 192.199
    subject: {en: Relief and limiting devices, es: Dispositivos de relevo y de limitación}
    routine: true
    shall:
      en: Fit one wherever a failure could pass the MAOP. It can be tested, vents safely and is proof against tampering.
      es: Instalar uno donde una falla pueda superar la PMOP. Puede probarse, ventea sin peligro y es inviolable.
  - id: services.regulators
    clause: 192.197, 192.621
    subject: {en: Services fed above 60 psig, es: Acometidas alimentadas a más de 60 psig}
    when: {service: [distribution, service_line], pressure: {above: 60 psig}}
    shall:
      en: >-
        Above 60 psig, each service has a second device besides its regulator: a first stage, a monitor, a shut-off
        valve or, only up to 125 psig, a relief valve.
      es: >-
        Por encima de 60 psig, cada acometida tiene un segundo dispositivo además de su regulador: una primera etapa,
        un monitor, una válvula de corte o, solo hasta 125 psig, una válvula de relevo.
  - id: services.relief_alone
    clause: 192.197(c)(3)
    subject: {en: Service regulator fed above 125 psig, es: Regulador de acometida alimentado a más de 125 psig}
    when: {service: service_line, pressure: {above: 125 psig}, has: regulator}
    prohibits: relief_only
  - id: construction.bends
    clause: "192.313"
    subject: {en: Bends, es: Curvas}
    when: {existing: false}
    routine: true
    shall:
      en: Field bends are smooth, with the seam near the neutral axis. Plastic keeps its maker's radius.
      es: Las curvas de campo son lisas, con la costura cerca del eje neutro. El plástico respeta el radio del fabricante.
  - id: construction.hazards
    clause: "192.317"
    subject: {en: Protection from hazards, es: Protección contra peligros}
    routine: true
    shall:
      en: Protect the pipe from floods, landslides, traffic and vessels.
      es: Proteger la tubería de inundaciones, deslizamientos, tráfico y embarcaciones.
  - id: subsea.burial
    clause: 192.319(c)
    confirmed: false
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
  - id: construction.plastic
    clause: 192.321, 192.329
    subject: {en: Laying plastic pipe, es: Tendido de tubería plástica}
    when: {material: polyethylene}
    checks: [pipe.buried]
    routine: true
    shall:
      en: Bury it with a tracer wire. Where it is pulled in, use a weak link.
      es: Enterrarla con cable trazador. Si se instala por jalado, usar un eslabón fusible.
  - id: construction.casings
    clause: "192.323"
    subject: {en: Casings, es: Camisas}
    when: {crossing: [cased_road, cased_railway]}
    routine: true
    shall: {en: The casing bears the load and keeps water out., es: La camisa soporta la carga e impide la entrada de agua.}
  - id: construction.clearance
    clause: "192.325"
    subject: {en: Clearance underground, es: Separación bajo tierra}
    when: {existing: false}
    routine: true
    shall:
      en: Keep transmission 12 in from other structures, or protect it. Keep plastic clear of heat.
      es: Mantener el transporte a 12 in de otras estructuras, o protegerlo. Alejar el plástico del calor.
  - id: services.installation
    clause: 192.353, 192.359, 192.361, 192.383
    subject: {en: Services and meters, es: Acometidas y medidores}
    when: {service: [distribution, service_line]}
    routine: true
    shall:
      en: Keep indoor meters 3 ft from ignition, and all within 67 % of their shell test. Fit excess flow valves where required.
      es: Mantener los medidores interiores a 3 ft de toda ignición, y todos dentro del 67 % de su prueba. Instalar válvulas de exceso de flujo donde se exijan.
  - id: corrosion.coating
    clause: 192.455, 192.461
    subject: {en: Coating of buried steel, es: Recubrimiento del acero enterrado}
    when: {material: steel}
    unless: [{installed: {below: 1971}}, {crossing: [bridge, metering_station, compressor_station, platform]}]
    prohibits: bare_steel
    routine: true
    shall:
      en: Coat it, and have cathodic protection working within a year, unless the soil is proved not to corrode.
      es: Recubrirlo y tener la protección catódica en servicio en un año, salvo que se demuestre que el suelo no corroe.
  - id: corrosion.cathodic_protection
    clause: "192.463"
    subject: {en: Level of cathodic protection, es: Nivel de protección catódica}
    when: {material: steel}
    checks: [cathodic.anodes, cathodic.voltage]
    any_check: true
    routine: true
    shall:
      en: Keep it at the rule's criteria, and below what would harm the coating.
      es: Mantenerla en los criterios del reglamento, y por debajo de lo que dañaría el recubrimiento.
  - id: corrosion.isolation
    clause: 192.467, 192.469, 192.471, 192.473
    subject: {en: Isolation and test stations, es: Aislamiento eléctrico y postes de medición}
    when: {material: steel}
    routine: true
    shall:
      en: Isolate the pipe from other metal, fit test stations, and control stray currents.
      es: Aislar la tubería de otros metales, instalar postes de medición y controlar las corrientes parásitas.
  - id: corrosion.internal
    clause: "192.475"
    subject: {en: Internal corrosion, es: Corrosión interna}
    when: {material: steel}
    checks: [corrosion.allowance]
  - id: corrosion.liquids
    clause: "192.476"
    subject: {en: Removal of liquids, es: Extracción de líquidos}
    when: {service: transmission, material: steel, offshore: false, existing: false}
    routine: true
    shall:
      en: Provide for draining liquids and for monitoring corrosion.
      es: Prever el drenado de líquidos y el monitoreo de la corrosión.
  - id: corrosion.atmospheric
    clause: "192.479"
    subject: {en: Pipe in air, es: Tubería aérea}
    when: {material: steel}
    routine: true
    shall: {en: Coat any pipe above ground., es: Recubrir toda tubería sobre el terreno.}
  - id: testing.near_buildings
    clause: 192.505(a)
    subject: {en: Pneumatic test near buildings, es: Prueba neumática cerca de edificios}
    when: {material: steel, medium: [air, nitrogen, gas], location_class: [1, 2], stress: {from: 30 %}}
    shall:
      en: >-
        Pipe within 300 ft of an occupied building is tested with water. Air or inert gas may be used only if those
        buildings are evacuated while the hoop stress is over 50 % of SMYS.
      es: >-
        La tubería a menos de 300 ft de un edificio ocupado se prueba con agua. Solo puede usarse aire o gas inerte
        si esos edificios se evacuan mientras el esfuerzo circunferencial supere el 50 % del SMYS.
  - id: testing.plastic_temperature
    clause: 192.513(d)
    subject: {en: Temperature of plastic in the test, es: Temperatura del plástico en la prueba}
    when: {material: polyethylene}
    routine: true
    shall:
      en: Keep the pipe within 100 °F, or the temperature for which it is rated if that is higher.
      es: Mantener el tubo dentro de 100 °F, o de la temperatura para la que es apto si es mayor.
  - id: testing.records
    clause: 192.515, 192.517
    subject: {en: Safety and records of the test, es: Seguridad y registros de la prueba}
    when: {existing: false}
    routine: true
    shall:
      en: Keep the public away from a test over 50 % of SMYS, and keep its records.
      es: Alejar al público de toda prueba de más del 50 % del SMYS, y conservar sus registros.
  - id: existing.class_study
    clause: 192.609, 192.610
    subject: {en: Study of a change of class, es: Estudio de un cambio de clase}
    when: {has: class_change}
    shall:
      en: The change of class is studied at once. Pipe that is replaced for it brings the valves of a new line.
      es: El cambio de clase se estudia de inmediato. La tubería que se sustituya por él exige las válvulas de una línea nueva.
  - id: alternative_maop.pipe
    clause: 192.620, 192.112
    confirmed: false
    subject: {en: "Alternative MAOP: the pipe", es: "PMOP alternativa: la tubería"}
    when: {alternative_maop: true, material: steel, location_class: [1, 2, 3]}
    shall:
      en: >-
        The pipe is API 5L PSL 2 with D/t below 100, ultrasonically inspected and mill tested to 95 % of SMYS. It
        arrests a fracture within eight lengths with 99 % probability, and has a non-shielding coating.
      es: >-
        La tubería es API 5L PSL 2 con D/t menor de 100, inspeccionada por ultrasonido y probada en fábrica al 95 %
        del SMYS. Detiene una fractura en ocho tubos con un 99 % de probabilidad, y su recubrimiento no apantalla.
  - id: alternative_maop.construction
    clause: 192.620, 192.328
    subject: {en: "Alternative MAOP: construction", es: "PMOP alternativa: construcción"}
    when: {alternative_maop: true, material: steel, location_class: [1, 2, 3]}
    shall:
      en: It is built to a quality plan, with every girth weld examined and no mechanical couplings.
      es: Se construye con un plan de calidad, con todas las soldaduras circunferenciales examinadas y sin acoplamientos mecánicos.
  - id: alternative_maop.gas
    clause: 192.620(d)
    subject: {en: "Alternative MAOP: the gas", es: "PMOP alternativa: el gas"}
    when: {alternative_maop: true, material: steel, location_class: [1, 2, 3]}
    shall:
      en: The gas has no free water, and at most 7 lb/MMscf of water, 3 % of CO2 and 16 ppm of H2S.
      es: El gas no lleva agua libre, y tiene como máximo 7 lb/MMscf de agua, 3 % de CO2 y 16 ppm de H2S.
  - id: alternative_maop.operation
    clause: 192.620(b), (c), (d)
    subject: {en: "Alternative MAOP: operation", es: "PMOP alternativa: operación"}
    when: {alternative_maop: true, material: steel, location_class: [1, 2, 3]}
    shall:
      en: >-
        The regulator has 60 days' notice before the pipe is made, or 180 for an existing line, and an executive's
        certificate. The line has SCADA, 12 patrols a year, and the surveys, in-line inspections and repair
        criteria of the rule.
      es: >-
        La autoridad recibe aviso 60 días antes de fabricar el tubo, o 180 si la línea ya existe, y el certificado de
        un directivo. La línea tiene SCADA, 12 patrullajes al año, y los estudios, inspecciones internas y criterios
        de reparación del reglamento.
  - id: distribution.low_pressure
    clause: "192.623"
    subject: {en: Low-pressure mains, es: Redes de baja presión}
    when: {service: distribution, pressure: {below: 1 psig}}
    shall:
      en: The pressure is neither too high nor too low for the appliances that are connected.
      es: La presión no es ni excesiva ni insuficiente para los aparatos conectados.
  - id: existing.reconfirmation
    clause: "192.624"
    subject: {en: Reconfirming the MAOP, es: Reconfirmación de la PMOP}
    when: {existing: true, service: transmission, offshore: false}
    routine: true
    shall:
      en: Reconfirm it where test records are missing, or where it rests on past pressure at 30 % of SMYS or more.
      es: Reconfirmarla si faltan registros de prueba, o si se basa en la presión histórica con el 30 % del SMYS o más.
