"""URDB records: small ones written here, and real ones where the shared folder is present."""

import gzip
import json

import pytest
from pytest import approx

from engine import read_tariff
from engine.messages import Message
from engine.readers import NeedsChoice
from tests.engine.readers.files.tariffs import RECORD
from tests.engine.readers.messages import refused
from tests.studies import ROOT, run
from tests.tariffs import billed

REAL = ROOT.parent / "shared/tariffs"
# January at 1 kW: 23 x 6 afternoon hours, and 606 others of which half are in each tier.
JANUARY = 138 * 0.3 + 606 * 0.15 + 7 + 4 + 31


def read(content, **choices):
    return read_tariff(json.dumps(content).encode(), choices).to_dict()


def bills(record, load_kw=1, **rest):
    return run(billed(read(record)["tariff"], load_kw, **rest))["bill"]


def test_a_record_gives_the_bill_worked_by_hand_and_no_warning():
    assert bills(RECORD)["without"][0] == approx(JANUARY)
    assert read(RECORD)["warnings"] == [] and read(RECORD)["tariff"]["name"] == "Sample Power: TOU-1"


def test_the_same_record_however_it_was_downloaded_or_saved():
    bulk = {
        "utilityName": "Sample Power",
        "rateName": "TOU-1",
        "dgRules": RECORD["dgrules"],
        "flatDemandMonths": RECORD["flatdemandmonths"],
        "fixedChargeFirstMeter": "1.00",
        "fixedChargeUnits": "$/day",
        "flatDemandStrux": [{"flatDemandTiers": tiers} for tiers in RECORD["flatdemandstructure"]],
    }
    for kind in ("energy", "demand"):
        bulk[f"{kind}RateStrux"] = [{f"{kind}RateTiers": tiers} for tiers in RECORD[f"{kind}ratestructure"]]
        bulk |= {f"{kind}{days}Sched": RECORD[f"{kind}{days.lower()}schedule"] for days in ("Weekday", "Weekend")}
    texts = [json.dumps(each, indent=1) for each in (bulk, [RECORD], {"items": [RECORD]})]
    for data in (*(text.encode() for text in texts), texts[0].encode("utf-16"), gzip.compress(texts[1].encode())):
        assert read_tariff(data).to_dict() == read(RECORD)


def test_of_several_records_the_user_chooses():
    both = {"items": [RECORD, RECORD | {"name": "TOU-2"}]}
    with refused(Message("several_tariffs", count=2), kind=NeedsChoice):
        read(both)
    assert read(both, record=2)["tariff"]["name"].endswith("TOU-2")


@pytest.mark.parametrize(
    "fields, metering",
    [
        ({"dgrules": "Net Metering"}, "net_metering"),
        ({"dgrules": None, "usenetmetering": True}, "net_metering"),
        ({"usenetmetering": True}, "net_billing"),
        ({"dgrules": "Buy All Sell All"}, "sell_all"),
        ({"dgrules": None}, "net_billing"),
    ],
)
def test_exports_are_metered_as_the_record_says_unless_the_user_chooses(fields, metering):
    assert read(RECORD | fields)["tariff"]["metering"] == metering
    assert read(RECORD | fields, metering="net_billing")["tariff"]["metering"] == "net_billing"


def test_each_months_fuel_adjustment_is_added_to_every_kwh_bought():
    plain = bills(RECORD)["without"]
    fuelled = bills(RECORD | {"fuelAdjustmentsMonthly": [0.02, -0.01] + [0] * 9 + [0.02]})["without"]
    added = [0.02 * 744, -0.01 * 672] + [0] * 9 + [0.02 * 744]
    assert [after - before for before, after in zip(plain, fuelled, strict=True)] == approx(added)


def test_banked_kwh_pass_from_one_months_fuel_price_to_the_next():
    record = {"energyratestructure": [[{"rate": 0.1}]], "dgrules": "Net Metering"}
    record["fueladjustmentsmonthly"] = [month / 1000 for month in range(12)]
    # 5 kWp make 30 kWh a day for a load of 24, so January banks 186 kWh and February 168 more. The last hour of
    # February takes 454 kWh above the level load, which leaves 100 to pay for.
    assert bills(record, array_kwp=5, peaks={1415: 455})["with"][:2] == approx([0, 100 * 0.101])


@pytest.mark.parametrize("flat", [[[{"rate": 3}]], None])
def test_tiers_per_kw_count_the_demand_that_the_ratchet_holds_up(flat):
    tiers = [{"rate": 0.12, "max": 200, "unit": "kWh/kW"}, {"rate": 0.06}]
    record = {"energyratestructure": [tiers], "flatdemandstructure": flat, "lookbackpercent": 0.9}
    # January's 2 kW bill 1.8 kW in February, so 360 of its 672 kWh are in the first tier.
    assert bills(record, peaks={2: 2})["parts_without"]["energy"][1] == approx(360 * 0.12 + 312 * 0.06)


@pytest.mark.parametrize(
    "fields, february",
    [
        ({"lookbackpercent": 0.5, "lookbackrange": 11}, 50 * 4),
        ({"lookbackpercent": 0.5, "lookbackmonths": [False] * 6 + [True] * 6}, 1 * 4),
        ({"demandratchetpercentage": [35] * 12}, 35 * 4),
        ({"flatdemandunit": "ｋＷ."}, 4),
        ({"flatdemandunit": "hp"}, 4 / 0.7457),
        ({"flatdemandunit": "kW daily"}, 4 * 365 / 12),
    ],
)
def test_ratchets_and_units_of_demand(fields, february):
    assert bills(RECORD | fields, peaks={2: 100})["parts_without"]["demand"][1] == approx(february + 7)


@pytest.mark.parametrize(
    "fields, message",
    [
        ({"coincidentratestructure": [[{"rate": 1}]]}, Message("coincident_charge_left_out")),
        ({"demandreactivepowercharge": 0.5}, Message("reactive_charge_left_out")),
        ({"demandwindow": 15}, Message("demand_window", minutes=15)),
        ({"energyattrs": [{"Voltage discount": "1%"}]}, Message("remarks_left_out", names=["Voltage discount"])),
        ({"minmonthlycharge": 5, "annualmincharge": 100}, Message("yearly_minimum_left_out", amount=100)),
        ({"demandrateunit": "kVA"}, Message("demand_units_mixed")),
        ({"flatdemandstructure": [[{"rate": -1}], [{"rate": 5}]]}, Message("negative_price_left_out")),
        (
            {"energyratestructure": [[{"rate": 1, "max": 9, "unit": "kWh/hp", "sell": 0}, {"rate": 2}]] * 2},
            Message("tiers_left_out", unit="kWh/hp"),
        ),
        ({"flatdemandstructure": [[{"rate": None, "adj": 1}], [{"rate": 5}]]}, Message("tier_has_no_rate")),
        ({"enddate": 1561874400}, Message("record_has_end_date", date="2019-06-30")),
    ],
)
def test_whatever_is_left_out_is_named(fields, message):
    found = read_tariff(json.dumps(RECORD | fields).encode())
    assert found.warnings == [message] and found.to_dict()["warnings"] == [str(message)]


@pytest.mark.parametrize(
    "content, message",
    [
        ({"items": []}, Message("no_priced_record")),
        ([1, 2], Message("no_priced_record")),
        (RECORD | {"energyweekendschedule": [[0] * 23] * 12}, Message("field_not_schedule")),
        (RECORD | {"energyweekendschedule": [[2] * 24] * 12}, Message("period_has_no_price", period=2.0)),
        (RECORD | {"energyratestructure": [[{"rate": "dear"}]]}, Message("field_not_a_number", text="dear")),
        (RECORD | {"energyratestructure": [[{"rate": 1}, {"rate": 2}]]}, Message("tiers_out_of_order")),
        (RECORD | {"energyratestructure": [{"rate": 1}]}, Message("field_not_tiers", most=30)),
        (
            RECORD | {"fixedchargefirstmeter": -1},
            Message("record_unfit", field="tariff.fixed_per_day", cause=Message("out_of_range", low=0)),
        ),
        (RECORD | {"fixedchargeunits": "$/week"}, Message("charge_unit_unknown")),
        (RECORD | {"flatdemandmonths": None}, Message("demand_months_missing")),
    ],
)
def test_a_faulty_record_is_refused_with_its_cause(content, message):
    with refused(message):
        read(content)


def test_a_table_is_not_a_tariff():
    with refused(Message("tariff_not_json")):
        read_tariff(b"hour,price\n1,0.2\n")


@pytest.mark.skipif(not REAL.exists(), reason="needs the shared URDB records")
def test_real_records_give_reopts_worked_bills():
    records = {path.stem: json.loads(path.read_text()) for path in REAL.glob("*.json")}
    assert all(read(record)["tariff"]["energy_rates"] for record in records.values())
    assert bills(records["fpl-rs-1-tiers"], 24_000 / 8760)["year"]["parts_without"]["energy"] == approx(2342.88)
    assert bills(records["wallingford-primary-ratchet"], peaks={9: 100})["year"]["parts_without"]["demand"] == 5302.5
