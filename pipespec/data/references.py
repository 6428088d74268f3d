"""The documents that the report cites."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Reference:
    short: str
    entry: str
    # Where the entry has words of ours besides its title.
    spanish: str = ""

    def in_language(self, language: str) -> str:
        return (language == "es" and self.spanish) or self.entry

    def cite(self, clause: str = "", *, confirmed: bool = True) -> "Citation":
        return Citation(self, clause, confirmed)


@dataclass(frozen=True)
class Citation:
    """A place in a document. `confirmed` is false when the clause or its figures are second-hand only."""

    reference: Reference
    clause: str = ""
    confirmed: bool = True

    def __str__(self) -> str:
        return f"{self.reference.short} {self.clause}".strip()


B31_8 = Reference("ASME B31.8", "ASME B31.8-2012, Gas Transmission and Distribution Piping Systems.")
B16_5 = Reference("ASME B16.5", "ASME B16.5, Pipe Flanges and Flanged Fittings.")
B16_47 = Reference("ASME B16.47", "ASME B16.47, Large Diameter Steel Flanges, NPS 26 through NPS 60.")
B36_10 = Reference("ASME B36.10M", "ASME B36.10M, Welded and Seamless Wrought Steel Pipe.")
API_5L = Reference("API 5L", "API Specification 5L, Line Pipe.")
API_14E = Reference(
    "API RP 14E", "API RP 14E, Design and Installation of Offshore Production Platform Piping Systems."
)
CRANE = Reference("Crane TP-410", "Crane Co., Flow of Fluids Through Valves, Fittings and Pipe, TP-410.")
GERG = Reference(
    "GERG-2008",
    "Kunz, O., Wagner, W. (2012). The GERG-2008 wide-range equation of state for natural gases and other "
    "mixtures. J. Chem. Eng. Data 57, 3032–3091.",
)
DRANCHUK = Reference(
    "Dranchuk & Abou-Kassem",
    "Dranchuk, P. M., Abou-Kassem, J. H. (1975). Calculation of Z factors for natural gases using equations "
    "of state. J. Can. Pet. Technol. 14(3), 34–36.",
)
SUTTON = Reference(
    "Sutton",
    "Sutton, R. P. (1985). Compressibility factors for high-molecular-weight reservoir gases. SPE 14265.",
)
LEE = Reference(
    "Lee et al.",
    "Lee, A. L., Gonzalez, M. H., Eakin, B. E. (1966). The viscosity of natural gases. "
    "J. Pet. Technol. 18(8), 997–1000.",
)
PENG_ROBINSON = Reference(
    "Peng & Robinson",
    "Peng, D.-Y., Robinson, D. B. (1976). A new two-constant equation of state. "
    "Ind. Eng. Chem. Fundam. 15(1), 59–64.",
)
COLEBROOK = Reference(
    "Colebrook",
    "Colebrook, C. F. (1939). Turbulent flow in pipes, with particular reference to the transition region "
    "between the smooth and rough pipe laws. J. Inst. Civ. Eng. 11(4), 133–156.",
)
HAZEN = Reference("Williams & Hazen", "Williams, G. S., Hazen, A. (1905). Hydraulic Tables. Wiley.")
XIAO = Reference(
    "Xiao et al.",
    "Xiao, J. J., Shoham, O., Brill, J. P. (1990). A comprehensive mechanistic model for two-phase flow in "
    "pipelines. SPE 20631.",
)
TAITEL_DUKLER = Reference(
    "Taitel & Dukler",
    "Taitel, Y., Dukler, A. E. (1976). A model for predicting flow regime transitions in horizontal and near "
    "horizontal gas-liquid flow. AIChE J. 22(1), 47–55.",
)
BARNEA = Reference(
    "Barnea",
    "Barnea, D. (1987). A unified model for predicting flow-pattern transitions for the whole range of pipe "
    "inclinations. Int. J. Multiphase Flow 13(1), 1–12.",
)
ANDREUSSI = Reference(
    "Andreussi & Persen",
    "Andreussi, P., Persen, L. N. (1987). Stratified gas-liquid flow in downwardly inclined pipes. "
    "Int. J. Multiphase Flow 13(4), 565–575.",
)
SCOTT = Reference(
    "Scott et al.",
    "Scott, S. L., Shoham, O., Brill, J. P. (1989). Prediction of slug length in horizontal, large-diameter "
    "pipes. SPE Prod. Eng. 4(3), 335–340.",
)
BOE = Reference("Bøe", "Bøe, A. (1981). Severe slugging characteristics. NTH, Trondheim.")
VUONG = Reference(
    "Vuong",
    "Vuong, D. H. (2016). Pressure effects on two-phase oil-gas low-liquid-loading flow in horizontal pipes. "
    "PhD thesis, University of Tulsa.",
    "Vuong, D. H. (2016). Pressure effects on two-phase oil-gas low-liquid-loading flow in horizontal pipes. "
    "Tesis doctoral, Universidad de Tulsa.",
)
MENON = Reference("Menon", "Menon, E. S. (2005). Gas Pipeline Hydraulics. CRC Press.")
API_1111 = Reference(
    "API RP 1111",
    "API RP 1111, Design, Construction, Operation, and Maintenance of Offshore Hydrocarbon Pipelines.",
)
DNV_F109 = Reference("DNV-RP-F109", "DNV-RP-F109, On-Bottom Stability Design of Submarine Pipelines.")
MORISON = Reference(
    "Morison et al.",
    "Morison, J. R., O'Brien, M. P., Johnson, J. W., Schaaf, S. A. (1950). The force exerted by surface waves on "
    "piles. Petroleum Transactions, AIME 189, 149–154.",
)
D341 = Reference(
    "ASTM D341", "ASTM D341, Viscosity-Temperature Equations and Charts for Liquid Petroleum Products."
)
D2161 = Reference(
    "ASTM D2161", "ASTM D2161, Conversion of Kinematic Viscosity to Saybolt Universal Viscosity."
)
D1250 = Reference("ASTM D1250", "ASTM D1250-80, Petroleum Measurement Tables.")
CRAGOE = Reference(
    "Cragoe",
    "Cragoe, C. S. (1929). Thermal Properties of Petroleum Products. Bureau of Standards, Misc. Publ. 97.",
)
MENDEZ = Reference(
    "Méndez",
    "Méndez Hernández. Factores y diseño de un oleoducto submarino. Thesis, UNAM.",
    "Méndez Hernández. Factores y diseño de un oleoducto submarino. Tesis, UNAM.",
)
GARCIA = Reference(
    "García",
    "García García (2003). Notes on the measurement and transport of gas. Thesis, UNAM. In Spanish.",
    "García García (2003). Tesis sobre la medición y el transporte de gas. UNAM.",
)
MOHITPOUR = Reference(
    "Mohitpour et al.",
    "Mohitpour, M., Golshan, H., Murray, A. Pipeline Design and Construction: A Practical Approach. ASME Press.",
)
IEC_60534 = Reference(
    "IEC 60534-2-1", "IEC 60534-2-1, Industrial-process control valves: sizing equations for fluid flow."
)
UNIVERSAL = Reference(
    "Cg/C1",
    "The universal gas sizing equation, as given in regulator makers' catalogues.",
    "La ecuación universal para gases, como figura en los catálogos de reguladores.",
)
API_520 = Reference("API 520", "API Standard 520 Part I, Sizing and Selection of Pressure-relieving Devices.")
API_526 = Reference("API 526", "API Standard 526, Flanged Steel Pressure-relief Valves.")
AGA_3 = Reference(
    "AGA 3", "AGA Report No. 3, Orifice Metering of Natural Gas and Other Related Hydrocarbon Fluids."
)
ISO_5167 = Reference(
    "ISO 5167-2", "ISO 5167-2, Measurement of fluid flow by pressure differential devices: orifice plates."
)
MUNCK = Reference(
    "Munck et al.",
    "Munck, J., Skjold-Jørgensen, S., Rasmussen, P. (1988). Computations of the formation of gas hydrates. "
    "Chem. Eng. Sci. 43, 2661–2672.",
)
TOWLER = Reference(
    "Towler & Mokhatab",
    "Towler, B. F., Mokhatab, S. (2005). Quickly estimate hydrate formation conditions in natural gases. "
    "Hydrocarbon Processing, 2005-04.",
)
BUKACEK = Reference(
    "Bukacek",
    "Bukacek, R. F. (1955). Equilibrium moisture content of natural gases. IGT Research Bulletin 8.",
)
PIEROEN = Reference(
    "Pieroen",
    "Pieroen, A. P. (1955). Gas hydrates: approximate relations between heat of formation, composition and "
    "equilibrium temperature lowering by inhibitors. Recl. Trav. Chim. Pays-Bas 74.",
)
SLOAN = Reference("Sloan", "Sloan, E. D. (2000). Hydrate Engineering. SPE Monograph 21.")
NORSOK = Reference("NORSOK M-506", "NORSOK M-506, CO2 corrosion rate calculation model.")
DE_WAARD = Reference(
    "de Waard et al.",
    "de Waard, C., Lotz, U., Dugstad, A. (1995). Influence of liquid flow velocity on CO2 corrosion: a semi-empirical "
    "model. NACE Corrosion 95, no. 128.",
)
ISO_15156 = Reference(
    "ISO 15156-2",
    "ISO 15156-2, Materials for use in H2S-containing environments: carbon and low-alloy steels.",
)
DNV_F103 = Reference("DNV-RP-F103", "DNV-RP-F103 (2019), Cathodic protection of submarine pipelines.")
DNV_B401 = Reference("DNV-RP-B401", "DNV-RP-B401 (2010), Cathodic protection design.")
GOMEZ = Reference(
    "Gómez",
    "Gómez Álvarez (1987). Thesis on pressure drop in inclined multiphase pipes. UNAM.",
    "Gómez Álvarez (1987). Tesis sobre la caída de presión en tuberías inclinadas con flujo multifásico. UNAM.",
)
STANDING = Reference(
    "Standing",
    "Standing, M. B. (1947). A pressure-volume-temperature correlation for mixtures of "
    "California oils and gases. API Drilling and Production Practice.",
)
GLASO = Reference(
    "Glasø",
    "Glasø, Ø. (1980). Generalized pressure-volume-temperature correlations. J. Pet. Technol. 32, 785–795.",
)
BEGGS_ROBINSON = Reference(
    "Beggs & Robinson",
    "Beggs, H. D., Robinson, J. R. (1975). Estimating the viscosity of crude oil systems. "
    "J. Pet. Technol. 27, 1140–1141.",
)
BEGGS_BRILL = Reference(
    "Beggs & Brill",
    "Beggs, H. D., Brill, J. P. (1973). A study of two-phase flow in inclined pipes. J. Pet. Technol. 25, 607–617.",
)
MUKHERJEE_BRILL = Reference(
    "Brill & Mukherjee", "Brill, J. P., Mukherjee, H. (1999). Multiphase Flow in Wells. SPE Monograph 17."
)
CHISHOLM = Reference(
    "Chisholm",
    "Chisholm, D. (1967). A theoretical basis for the Lockhart-Martinelli correlation for "
    "two-phase flow. Int. J. Heat Mass Transfer 10, 1767–1778.",
)
MICHELSEN = Reference(
    "Michelsen",
    "Michelsen, M. L. (1982). The isothermal flash problem. Part I. Stability. Fluid Phase Equilib. 9, 1–19.",
)
COOLPROP = Reference(
    "CoolProp",
    "Bell, I. H., Wronski, J., Quoilin, S., Lemort, V. (2014). Pure and pseudo-pure fluid thermophysical property "
    "evaluation and the open-source thermophysical property library CoolProp. Ind. Eng. Chem. Res. 53, 2498–2508.",
)
WILKE = Reference(
    "Wilke", "Wilke, C. R. (1950). A viscosity equation for gas mixtures. J. Chem. Phys. 18, 517–519."
)
IAPWS_95 = Reference(
    "IAPWS-95",
    "Wagner, W., Pruss, A. (2002). The IAPWS formulation 1995 for the thermodynamic properties of ordinary water "
    "substance for general and scientific use. J. Phys. Chem. Ref. Data 31, 387–535.",
)
SHARQAWY = Reference(
    "Sharqawy et al.",
    "Sharqawy, M. H., Lienhard, J. H., Zubair, S. M. (2010). Thermophysical properties of seawater: a review of "
    "existing correlations and data. Desalin. Water Treat. 16, 354–380.",
)
MEDWIN = Reference(
    "Medwin",
    "Medwin, H. (1975). Speed of sound in water: a simple equation for realistic parameters. "
    "J. Acoust. Soc. Am. 58, 1318–1319.",
)
MAXEY = Reference(
    "Maxey",
    "Maxey, W. A. (1974). Fracture initiation, propagation and arrest. Fifth Symposium on Line Pipe Research, "
    "American Gas Association.",
)
ISO_27913 = Reference(
    "ISO 27913",
    "ISO 27913:2016, Carbon dioxide capture, transportation and geological storage: Pipeline transportation systems.",
)
WYLIE = Reference(
    "Wylie & Streeter", "Wylie, E. B., Streeter, V. L. (1993). Fluid Transients in Systems. Prentice Hall."
)
API_610 = Reference(
    "API 610", "API Standard 610, Centrifugal Pumps for Petroleum, Petrochemical, and Natural Gas Industries."
)
ALA = Reference("ALA", "American Lifelines Alliance (2001). Guidelines for the Design of Buried Steel Pipe.")
API_1102 = Reference("API RP 1102", "API RP 1102, Steel Pipelines Crossing Railroads and Highways.")
PALMER = Reference(
    "Palmer et al.",
    "Palmer, A. C., Ellinas, C. P., Richards, D. M., Guijt, J. (1990). Design of submarine pipelines against "
    "upheaval buckling. OTC 6335.",
)
DNV_F105 = Reference("DNV-RP-F105", "DNV-RP-F105, Free Spanning Pipelines.")
DNV_F101 = Reference("DNV-RP-F101", "DNV-RP-F101, Corroded Pipelines.")
B31G = Reference(
    "ASME B31G", "ASME B31G, Manual for Determining the Remaining Strength of Corroded Pipelines."
)
B31_3 = Reference("ASME B31.3", "ASME B31.3, Process Piping.")
