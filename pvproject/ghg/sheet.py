from django.utils.translation import gettext_lazy as _

from engine import Study
from engine.economics import basis_of
from engine.readers import fold
from engine.study import grid_factors
from pvproject.charts.model import Chart
from pvproject.languages.retelling import retold
from pvproject.phrases import Phrase
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.choices import FUELS, FUELS_BY_VOLUME
from pvproject.sheets.declaring.key_figures import claims_emissions
from pvproject.sheets.declaring.layout import Choices, Figure, Input, Output, Rows, Section, Sheet, When
from pvproject.sheets.declaring.result_charts import bars
from pvproject.sheets.declaring.state import State

BASES = {
    "base_case": _("Follow the base case"),
    "country": _("A country's grid"),
    "stated": _("A stated grid factor"),
    "fuel_mix": _("A fuel mix"),
    "displaced_fuel": _("The displaced fuel"),
}
MIX_FUELS = FUELS_BY_VOLUME | {
    "heavy_fuel_oil": _("Heavy fuel oil"),
    "coal": _("Coal"),
    "no_fuel": _("Hydro, wind, nuclear"),
}
POTENTIALS = {"ar4": _("IPCC AR4"), "ar5": _("IPCC AR5"), "ar6": _("IPCC AR6")}


def basis(*names: str) -> When:
    return lambda study: basis_of(study) in names


def countries(study: Study) -> Choices:
    world, *rest = ((code, retold(country["name"])) for code, country in grid_factors()["countries"].items())
    return dict([world, *sorted(rest, key=lambda each: fold(each[1]))])


def comparison(state: State) -> Chart:
    labels = {"emissions.base_t": _("Base case"), "emissions.project_t": _("Project")}
    return bars(state, "tCO₂e/yr", _("Emissions"), labels)


has_own_engine = when.all_of(basis("displaced_fuel"), when.unused("shares_genset"))
SHEET = Sheet(
    "ghg",
    _("GHG Analysis"),
    [
        Section(
            _("Base case emissions"),
            [
                Input(
                    "emissions.basis",
                    _("Worked out from"),
                    "",
                    _("The base case is what the project replaces"),
                    choices=BASES,
                ),
                Input("emissions.country", _("Country"), choices=countries, when=basis("country")),
                Input(
                    "emissions.factor",
                    _("Kind of factor"),
                    "",
                    _("Marginal: the plants that PV would displace"),
                    choices={"average": _("Average"), "marginal": _("Marginal")},
                    when=basis("country"),
                ),
                Input(
                    "emissions.stated_t_mwh",
                    _("Grid factor"),
                    "t/MWh",
                    _("At the power stations"),
                    when=basis("stated"),
                ),
                Input(
                    "emissions.grid_losses",
                    _("Grid losses"),
                    "%",
                    _("In transmission and distribution. 0 claims the least"),
                    when=basis("country", "stated", "fuel_mix"),
                ),
                Input("base_case.fuel", _("Fuel"), choices=FUELS, when=has_own_engine),
                Input("base_case.fuel_per_kwh", _("Fuel use"), "{base_fuel}/kWh", when=has_own_engine),
                Input(
                    "emissions.warming_potentials",
                    _("Warming potentials"),
                    "",
                    _("AR5: methane 28, nitrous oxide 265"),
                    choices=POTENTIALS,
                ),
                Output(
                    "emissions.base_t_mwh",
                    _("Emission factor"),
                    "t/MWh",
                    _(
                        "For a grid, its factor ÷ (1 − losses). For a fuel, its use per kWh × the CO₂, CH₄ and N₂O "
                        "that it gives off."
                    ),
                    strong=True,
                ),
                Output("emissions.source", _("Source"), is_printed=False),
            ],
            leading=["country", "stated_t_mwh", "base_t_mwh", "source"],
            manual="money#emissions",
        ),
        Rows(
            _("Fuel mix"),
            "emissions.fuel_mix",
            [
                Input("emissions.fuel_mix.*.name", _("Plant")),
                Input("emissions.fuel_mix.*.fuel", _("Fuel"), choices=MIX_FUELS),
                Input("emissions.fuel_mix.*.share", _("Share"), "%"),
                Input("emissions.fuel_mix.*.efficiency", _("Efficiency"), "%"),
                Output(
                    "emissions.fuel_mix.*.t_mwh",
                    _("Factor"),
                    "t/MWh",
                    Phrase(_("{factor} × kg CO₂e per GJ ÷ (efficiency × (1 − grid losses))."), factor=0.0036),
                    digits=3,
                ),
            ],
            add=_("Add a fuel"),
            when=basis("fuel_mix"),
            manual="money#emissions",
        ),
        Section(
            _("The project's own emissions"),
            [
                Input(
                    "emissions.pv_g_per_kwh",
                    _("Embodied in the PV system"),
                    "g/kWh",
                    _("0 leaves it out, as for the base case's plant"),
                ),
                Output(
                    "energy.year.fuel", _("Genset fuel"), "{fuel}/yr", _("From the Energy Model."), when=when.genset
                ),
            ],
            leading=[],
            manual="money#emissions",
        ),
        Section(
            _("Emissions"),
            [
                Output(
                    "emissions.base_t",
                    _("Base case"),
                    "tCO₂e/yr",
                    _("The emission factor × the energy that the base case would supply for the demand served."),
                ),
                Output(
                    "emissions.project_t",
                    _("Project"),
                    "tCO₂e/yr",
                    _("The genset's fuel × its emissions, + PV energy × the figure for making the system."),
                ),
                Output(
                    "emissions.net_t",
                    _("Net reduction"),
                    "tCO₂e/yr",
                    _("Base case − project, in the first year."),
                    strong=True,
                ),
                Output(
                    "emissions.net_life_t",
                    _("Over the project's life"),
                    "tCO₂e",
                    _("The sum of every year's net reduction, as the array ages."),
                ),
            ],
            place="side",
            manual="money#emissions",
        ),
        Figure(_("Emissions in the first year"), comparison, when=claims_emissions),
    ],
)
