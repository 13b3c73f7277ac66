from django.utils.translation import gettext_lazy as _

from engine.readers import Sites, has_site_headings, read_sites
from pvproject.programme.names import follow_names, objection_to_name
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Input, Panel, Rows, Section, Sheet


def demand_columns(row: str) -> list[Input]:
    return [
        Input(f"{row}.daily_kwh", _("Daily demand"), "kWh/d", when=when.electric),
        Input(f"{row}.daily_m3", _("Daily demand"), "m³/d", when=when.pumping),
    ]


def sites_block(is_water: bool) -> Rows:
    def read_pasted(data: bytes, table: list[list[str]], choices: dict[str, str]) -> Sites | None:
        return read_sites(data, choices, is_water) if has_site_headings(table) else None

    return Rows(
        _("Sites"),
        "programme.sites",
        [
            Input("programme.sites.*.name", _("Name")),
            Input("programme.sites.*.place", _("Town or coordinates")),
            Input("programme.sites.*.count", _("Systems")),
            Input("programme.sites.*.design", _("Standard design")),
            *demand_columns("programme.sites.*"),
        ],
        add=_("Add a site"),
        read_pasted=read_pasted,
        note=_(
            "Name a standard design, or give a demand to have the site sized on its own. With both, the design is "
            "tested against that demand. With neither, the site gets the design on the Energy Model."
        ),
        when=when.pumping if is_water else when.electric,
        is_printed=False,
        tools="programme/site_tools.html",
        manual="programme#the-sites",
    )


BUDGET = Section(
    _("Programme"),
    [
        Input("programme.budget", _("Budget"), "{currency}", _("For the initial cost of all the sites")),
        Input("programme.shared_cost", _("Shared costs"), "{currency}", _("Paid once, such as tendering or training")),
    ],
    note=_(
        "Every site has its own climate, and takes its equipment, prices, load shape and reliability target from the "
        "other sheets."
    ),
    is_printed=False,
    manual="programme#the-budget",
)
DESIGNS = Rows(
    _("Standard designs"),
    "programme.designs",
    [
        Input("programme.designs.*.name", _("Name")),
        *demand_columns("programme.designs.*"),
        Input("programme.designs.*.array_kwp", _("Array"), "kWp"),
        Input("programme.designs.*.battery_kwh", _("Battery"), "kWh", when=when.battery),
        Input("programme.designs.*.inverter_kw", _("Inverter"), "kW", when=when.inverter),
        Input("programme.designs.*.genset_kw", _("Genset"), "kW", when=when.genset),
        Input("programme.designs.*.pump_kw", _("Pump"), "kW", when=when.pumping),
        Input("programme.designs.*.tank_m3", _("Tank"), "m³", when=when.pumping),
    ],
    add=_("Add a design"),
    note=_("Give each design its mean daily demand. Sizes left empty are optimised to serve all of its sites."),
    is_printed=False,
    manual="programme#standard-designs",
)
FINDINGS = Panel(_("The whole programme"), "programme", part="-findings", place="side", tools="programme/progress.html")
TABLES = Panel(_("Results"), "programme", place="wide")

SHEET = Sheet(
    "programme",
    _("Programme"),
    [BUDGET, DESIGNS, sites_block(is_water=False), sites_block(is_water=True), FINDINGS, TABLES],
    consequences=follow_names,
    objections={"programme.designs.*.name": objection_to_name},
    when=when.is_set("programme.sites", "programme.designs"),
)
