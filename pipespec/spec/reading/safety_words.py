"""The words, in English and Spanish, by which a column is known to bear on safety.

A string is sought among a heading's words, which have no accents and are joined by underscores. A GIS runs its words
together, as in NOMINALDIA, so most stems may have a qualifier joined on. A compiled pattern is for cells.
"""

import re


def _cells(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


_QUALIFIER = (
    "nom|nominal|pipe|main|line|tubo|ref|loc|local|min|max|avg|mean|meas|act|actual|orig|design|des|spec|op|oper|"
    "ext|int|out|outer|outside|inner|inside|type|code|val|value|cd|mm|in"
)


def _joined(stems: str) -> str:
    return f"(?:{_QUALIFIER}){{0,2}}(?:{stems})(?:{_QUALIFIER}){{0,2}}"


# Headings of other things.
PLACE = "zone|zona|area|district|distrito|sector|region|street|calle|road|address|direccion|city|town|postcode|zip"
FREE_TEXT = f"notes?|notas?|remarks?|comments?|comentarios?|observaciones|id|name|nombre|owner|customer|cliente|{PLACE}"
OFFSET = "(dist|distance|distancia)_(to|from|a|al|de|del|desde)|orientation|orientacion|o_?clock|horaria"
GROUND = "soil|suelo|rock|roca|pore|poro|bearing|earth|air|atm\\w*|baro\\w*|tyre|tire"
_AROUND_THE_PIPE = (
    r"coat\w*|recubrimiento|revestimiento|wrap|lining|insulation|aislamiento|casing|camisa|sleeve|envolvente|clamp|"
    r"backfill|relleno|bedding|pavement|pavimento|surface|superficie|topsoil|soil|suelo|repair|reparacion"
)

PIPE_WALL = r"\w*?wall_?(thick\w*?|th[ck]\w*?|t)|espesor(es)?_(de_)?(la_)?pared|pipe_(wall|wt)"
WALL = (
    r"wall\w*?|\w*?thick\w*?|\w*?thc?k\w*?|espesor\w*?|grosor\w*?|pared(es)?|wanddicke|epaisseur|espessura|w_t|"
    + _joined("[a-z]?wt|wall|esp")
)
WALL_SYMBOL = (
    rf"(({_QUALIFIER}|original|measured)_?){{0,3}}(t|e|th|ep)"
    rf"(_?({_QUALIFIER}|measured|medido|[nmro]|\d)){{0,3}}"
)
SCHEDULE = _joined("sch|sched|schedule|cedula|s?dr|rd")
# An inspection's vendor works these out from the depth and the wall, which we read.
WORKED_OUT_WALL = (
    r"remaining|rem|remanente|restante|residual|ligament|rwt|required|requerido|(wall|wt|thickness)_loss|loss_of|"
    r"perdida_de_(espesor|pared)"
)
NO_WALL = (
    rf"{_AROUND_THE_PIPE}|layer|capa|estrato|vegetal|cover|overburden|rock|roca|clay|sand|peat|sediment|ice|"
    r"asphalt|asfalto|concrete|concreto|retaining|height|altura|tolerance|tolerancia"
)

DIAMETER = r"\w*?diam\w*?|o_d|i_d|calibre|tamano|" + _joined("dia|od|bore|dn|nps|nb|size")
DIAMETER_SYMBOL = rf"(pipe_?)?d_?({_QUALIFIER}|[eion])?|(pipe|nom|nominal)_?id"
PIPE_DIAMETER = (
    r"(pipe|nom|nominal|outside|outer)_?(dia\w*?|size)|od|dn|nps|diametro_(nominal|exterior|del_tubo)"
)
NO_DIAMETER = (
    rf"{_AROUND_THE_PIPE}|hole|borehole|sondeo|grain|grano|particle|particula|stone|rock|roca|tree|arbol|culvert|"
    r"cell|pixel|sample|file|pit|defect|defecto|feature|anomaly|dent|cluster|tool"
)

MATERIAL = r"\w*?material\w*?|steel|acero|resin|resina|" + _joined("mat|matl|mtrl|mtl")
GRADE = _joined("grade|grado")
STRENGTH = (
    r"\w*?smys\w*?|smts|uts|\w*?yield\w*?|tensile|fluencia|cedencia|limite_(de_)?elastic\w+|"
    r"^(ys|s_?y|f_?y|sigma_?y)$"
)
SEAM = "seam|costura|" + _joined("seam")
OF_THE_PIPE = r"pipe\w*?|tuberia|tubo|spec|specification|especificacion|calidad|norma"
PIPE_TYPE = rf"{OF_THE_PIPE}|\w*?type|tipo|kind|class|clase"
KIND_OF_FLAW = "loss|perdida|defect|defecto|anomaly|anomalia"
NO_MATERIAL = _AROUND_THE_PIPE
SURELY_MATERIAL = r"pipe_?(mat\w*?|grade)|material_(and|y|del_tubo|de_(la_)?tuberia)"

STATUS = r"\w*?status\w*?|estatus|life_?cycle\w*?|" + _joined("stat")
# These may also head a province, a state of repair or a kind of customer.
STATE = r"\w*?state|estado|situacion|condition|condicion|service|servicio|use|uso|operation|operacion"
ON_FLAG = (
    r"(is_?|esta_)?((in|en)_?(service|servicio|use|uso|operation|operacion)|active|activ[oa]|enabled|habilitad[oa]|"
    r"open|opened|abiert[oa]|operativ[oa]|operational|operating|live|vigente)(_?(flag|ind|y_?n))?"
)
OFF_FLAG = (
    r"(is_?|esta_)?(closed|shut|abandoned|retired|inactive|disabled|decommissioned|isolated|out_?of_?service|"
    r"cerrad[oa]|abandonad[oa]|inactiv[oa]|fuera_?de_?servicio)(_?(flag|ind|y_?n))?"
)

PRESSURE = r"\w*?pressure\w*?|\w*?presion(es)?|rating|pn|ansi|" + _joined("press|pres")
PRESSURE_SYMBOL = rf"p_?({_QUALIFIER}|des\w*|dis\w*|test)?"
LINE_PRESSURE = _joined("maop|mop|mawp|pmop?|mpop?|pmpo|mapo|pmao|pmoa") + (
    r"|(design|operating|working|test)_?press\w*?|presion_(de_)?(diseno|operacion|trabajo|prueba|maxima)"
)
WORKED_OUT_PRESSURE = r"burst|failure|fail|safe|psafe|pburst|falla|segura|ruptura|rupture"
# A column that names a method may hold its result, or its input.
METHOD = r"erf|rpr|\w*?b31g|rstreng|dnv"

LOCATION_CLASS = (
    r"loc(ation)?_?(class|cls)|class_?loc(ation|n)?|area_?class|"
    r"clase_?(de_|por_)?(loc|localizacion|ubic|ubicacion|trazado|localidad|emplazamiento)|categoria_de_emplazamiento"
)
DESIGN_FACTOR = "design_?factor|factor_(de_)?diseno"

PLACEHOLDER = _cells(r"[-—_?]+|n/?a|n\.a\.?|n/d|s/d|null|none")
# Or a spreadsheet's error, where a number should be.
DIMENSIONED = _cells(r"^(#[a-z]|=)|\d ?(mm|in\b|inch|pulg|[\"”])|\b(dn|nps|od|id|ø) ?\d")
NAMED_WALL = _cells(r"(s?dr|sch(ed(ule)?)?\.?|c[eé]d(ula)?\.?)[ -]?\d[\d.,]*s?|xx?s|std")
WALL_CLASS = _cells(rf"\d[\d.,]*s?|rd[ -]?\d[\d.,]*|{NAMED_WALL.pattern}")
NAMED_SIZE = _cells(r"(dn|nps|ø)[ -]?\d[\d.,/ ]*(mm|in|\")?|\d[\d.,/ ]*\"")
PRESSURE_CLASS = _cells(
    r"\bpn[ -]?\d{1,3}([.,]\d)?\b|\b(ansi|class|clase)[ -]?(150|[3469]00|[12]500)\b|\d{3,4} ?(#|lbs?\b)"
)
PRESSURE_TIER = _cells(r"([lmihba]p[ab]?|low|medium|intermediate|high|baja|media|alta)( .*)?")
CLASS_NUMBER = _cells(r"((class|clase|cl)\.? ?)?([1-4]|i{1,3}|iv)(\.0)?")

STEEL = _cells(r"(carbon )?steel|acero( al carb[oó]no?)?")
NAMED_GRADE = _cells(
    r"\b(api ?5l|astm|x-?[4-8]\d|l ?[2-5]\d[05]|a-?(53|106|333)|gr(ade|ado|\.)? ?b|([hm]d)?pe[ -]?(63|80|100))\b"
)
OTHER_MATERIAL = _cells(
    r"\b([uc]?pvc|grp|frp|prfv|(cast|ductile|wrought|spun|grey|gray|galvani[sz]ed) iron|fundici[oó]n|"
    r"(hierro|fierro) (fundido|d[uú]ctil|galvanizado)|asbest\w+|fibrocemento|fofo)\b"
)
PIPE_MATERIAL = _cells(
    r"(api ?5l[ ,-]*)?(gr(ade|\.)? ?[ab]|x-? ?[4-8]\d|l ?[2-5]\d[05])[a-z]?( .*)?|astm .*|a-?(106|333)\b.*|"
    rf"a-?53 .*b|([hml]d)?pe(ad)?[ -]?\d*([ -]?rc)?|{STEEL.pattern}|poly(ethylene)?|polietileno|copper|cobre|"
    rf"{OTHER_MATERIAL.pattern}( ?\(.*\)|[ -]\w+)?"
)
# Too short to mean a material, but for the heading.
MATERIAL_CODE = _cells(r"b|ci|di|si|wi|gi|ac|cs|st|cu|fd|fg|hf|hd|pa[ -]?1[12]|pp|abs|a-?(25|53)|[cd]ip")
SEAM_TYPE = _cells(
    r"\b(\w{0,2}-?erw|[dlsh]?saw[lh]?|efw|hf[wi]|smls|seamless|lap|furnace|butt|flash|spiral|helical|"
    r"sin costura|helicoidal)\b"
)

OPEN = (
    "open|opened|active|inservice|inuse|operating|operative|operational|live|existing|new|proposed|planned|"
    "commissioned|installed|asbuilt|enabled|yes|y|true|abiert[oa]|activ[oa]|enservicio|enuso|enoperaci[oó]n|"
    "operativ[oa]|operando|habilitad[oa]|vigente|instalad[oa]|existente|nuev[oa]|proyectad[oa]|s[ií]"
)
IN_SERVICE = _cells(re.sub(r"(?<=\|)(in(?=service|use)|en(?=serv|uso|oper)|as)", r"\1[ _-]?", OPEN))
NO = _cells("no|n|false|0")
OUT_OF_SERVICE = _cells(
    r"closed|shut|isolated|abandoned|retired|removed|decommissioned|inactive|mothballed|disused|"
    r"(out[ _-]?of|not[ _-]?in)[ _-]?(service|use)|"
    r"(cerrad|abandonad|retirad|inactiv|anulad|inoperativ)[oa]|fuera de (servicio|operaci[oó]n|uso)|(dad[oa] )?de baja"
)
OUT_OF_USE = _cells(
    r"\b(aban\w*|abn|abd|ret|retir\w+|clos\w+|cls?d?|shut\w*|inact\w*|idle|dead|off|oos|disab\w+|disconn\w+|"
    r"decom\w*|isol\w+|capped|plugged|suspend\w+|cerrad\w+|aislad\w+|anulad\w+|cancel\w+|deshabilit\w+|"
    r"desconect\w+|desmantel\w+|desuso|fuera|baja(?! calif)|not in|out of|no operativ\w+)\b"
)
STATUS_CODE = _cells(r"[a-z\d]|no|false")
