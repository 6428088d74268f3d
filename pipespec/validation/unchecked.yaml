# The methods that no example checks, and what little stands behind each.
Checked only by a hand calculation of the same formula:
  - CO2 corrosion by NORSOK M-506 and de Waard, and the pH
  - Anodes and impressed current
  - Submerged weight, on-bottom stability, collapse and buckle propagation
  - Cooling and restart after a stop, the heat-transfer coefficient of a buried line, and ASTM D341
  - Restrained stress, test sections, MAOP and the limits of the inlet and stations
  - Baker's two-phase method, Mukherjee-Brill stratified friction, Payne's correction and Beggs-Robinson viscosity
  - Inhibitor injection rates
  - Earth and traffic on buried pipe, floating, end expansion, free spans, bends, branches and blowdown
  - Slug length, the slug catcher, severe slugging and emulsions
  - Battelle's arrest pressure, and the wall under ASME B31.12
Checked only for being near another method:
  - The gas formulas clark_huntington, lees and mcadams_sherwood, against Colebrook
  - Bertuzzi's two-phase method, against Colebrook in the limit of no gas
  - The mechanistic model's patterns, against the fluids library, and a condensate's density, against CoolProp
  - Hydrate inhibition, against Hammerschmidt and Nielsen-Bucklin
  - Throttling into two phases, against CoolProp, and a choked surge relief valve, against the fluids library
  - Hydrate from a dried gas, the flash and the viscosity of blends, against NeqSim
  - Dew and bubble points, and dense CO2 along a line, against CoolProp
  - The AGA 3 discharge coefficient, against ISO 5167; the Cg/C1 equation, against IEC 60534
  - Surge, against closed forms, TSNet and a second method of characteristics; none against a measurement
Not checked:
  - Glasø's form for black oils, which differs from the volatile one in one exponent
  - The mechanistic model's friction in slug, annular and bubble flow, and a condensate's viscosity
  - Methanol lost to the gas
  - The loading-up flow, which is only shown to be the least of the method's own curve
  - Code clauses and tables that the report marks with a dagger
