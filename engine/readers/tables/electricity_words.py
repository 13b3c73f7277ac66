"""How meters, bills and inverters' portals name what they measure, in lower case and without accents."""

import re
from collections.abc import Collection

from engine.readers.tables.cells import fold, has
from engine.readers.tables.columns import Column

USED = (
    r"load|\w*consum|consom|demand|usage|use\b|used|\w*verbrauch|\w*verbruik|\w*kulutus|carga|charge$|last\b|lastgang"
    r"|\w*forbru[kg]|zuzycie|spotreba|tuketim|fogyaszt|потреб|спожив|\w*用电|\w*使用量|\w*消費"
)
IMPORTED = (
    r"import(?!e\b|o\b)|\w*bezug|bezogen|afname|levering|prelev|preliev|soutir|pob[oi]r|pobran|odber|purchas|bought"
    r"|from (?:the )?grid|grid (?:consum|use|usage|supply)|external energy|comprad|ae\b|1 (?:8|29) \d\b"
)
EXPORTED = (
    r"export|feed ?in|fed in|grid feed|\w*einspeis|eingespeist|inje[ck]|inyec|immess|immis|teruglev|received|returned"
    r"|vertid|exceden|oddan|sold|to (?:the )?grid|as kwh|2 (?:8|29) \d\b"
)
GENERATED = (
    r"generat|generac|gerac|gerad|\w*produ[ckzt]|prodott|\w*erzeug|\w*ertrag|yield|opwek|opbrengst|solar|pv\b|tuotanto"
    r"|\w*发电|\w*発電|выработ"
)
OWN_USE = r"auto ?cons|self ?(?:consum|use)|eigenverbr|dire[ck]t ?(?:consum|verbr)|consumed direct|eigen verbruik"
GENSET = r"gen ?set|generator|diesel|dg\b|groupe electro|grupo electro|gerador"
STORED = r"batter|powerwall|bateri|akku|speicher|storage|soc\b|(?:dis)?charging|discharge"
REACTIVE = r"(?<!kwh )[km]var|varh?\b|reac?k?t+i[vf]|reatt?iv|\w*blind|inducti|capaciti|biern"
OTHER_SUPPLY = r"\w*gas\b|gas(?:verbr|ver)|gaz\b|water(?! ?heat| ?pump)|wasser\b|agua\b|eau\b|therms?\b|steam|district"
ELECTRICITY = r"ele[ckt]|\w*stroo?m|power|luz\b|luce\b|el\b"  # beside another supply
QUANTITY = r"\w*kwh?\b|m?wh?\b|power|energ|puissance|poten|\w*leistung|vermogen|effekt|electric|strom\b|activ|attiv"
WHOLE = r"total|gesamt|totaal|facility|summe|sum\b|overall|razem"
READING = r"reading|index|\w*stand\b|lectura|leitura|lettura"
MULTIPLIER = r"multipl|mf$|constant|ct ratio|wandlerfaktor|coefficient"

OFF_PEAK = (
    r"off ?peak|creuses|hc\b|fora|hfp\b|valle|vazio|nt\b|night|nacht|nuit|dal\b|low\b|laag|niedertarif|f3\b|f23\b"
    r"|noc\w*\b|economy"
)
ON_PEAK = r"(?:on ?)?peak|pointe|pleines|hp\b|punta|ponta|ht\b|hochtarif|piek|high\b|f1\b|day\b|dag\b|tag\b|jour\b"
SHOULDER = r"shoulder|(?:mid|part\w*|semi) ?peak|llano|cheia|intermedi|f2\b|evening|weekend"
STANDARD = r"standard|normal|normaal"
_NUMBERED = r"(?:[tpl]|tari\w+ ?|rate ?|regist\w+ ?|period\w* ?|phase ?|fase ?|tier ?|zone ?|1 8 )"
PART = rf"{OFF_PEAK}|{ON_PEAK}|{SHOULDER}|{STANDARD}|{_NUMBERED}[1-6abc]\b"
_LATER_PART = rf"{OFF_PEAK}|f2\b|{_NUMBERED}[2b]\b"


# What a plant has several of, each with a number.
_EQUIPMENT = (
    r"inv\w*|wr|wechselrichter|onduleur|omvormer|mppt|str(?:ing|ang)|pv|p?[ad]c|l|phase|meter|zahler|compteur|contador"
    r"|array|roof|dach|toit|plant|anlage|system|unit"
)


def name_numbered_parts(names: Collection[str]) -> bool:
    """Such as “Inverter 1” and “Inverter 2”, but not “P50” and “P90”."""
    stems = {re.subn(rf"\b({_EQUIPMENT}) ?\d\d?\b", r"\1", fold(name)) for name in names}
    return len(stems) == 1 and stems.pop()[1] > 0


def are_numbered_parts(columns: list[Column]) -> bool:
    return name_numbered_parts([each.heading for each in columns])


def name_parts(names: Collection[str]) -> bool:
    """Whether each is a period of the tariff or a phase, and one is not the first."""
    return all(has(PART, name) for name in names) and any(has(_LATER_PART, name) for name in names)


def are_parts(columns: list[Column]) -> bool:
    return name_parts([each.words for each in columns]) and len({each.symbols for each in columns}) == 1
