"""Look-ups, against the loopback mock only."""

import json

import pytest

from engine.messages import Message
from engine.readers import ReadError
from pvproject.resource.tools.lookup import SERVICES, look_up
from tests.mock_services import AIR_TEMP_C, DIFFUSE_SHARE, ERRORS, GHI_KWH_M2_D, MockServices, power_reply
from tests.studies import SHARED, needs_shared

each_service = pytest.mark.parametrize("service", SERVICES)


@pytest.fixture(autouse=True)
def mock(settings, db):
    with MockServices() as services:
        settings.LOOKUPS, settings.POWER_URL, settings.PVGIS_URL = True, services.power_url, services.pvgis_url
        yield services


@each_service
def test_a_reply_gives_the_figures_that_were_sent(service):
    climate = look_up(service, 3.12, 35.6)
    assert climate.ghi_kwh_m2_d == pytest.approx(GHI_KWH_M2_D[service])
    assert climate.air_temp_c == pytest.approx(AIR_TEMP_C)
    assert climate.diffuse_kwh_m2_d == pytest.approx([DIFFUSE_SHARE * ghi for ghi in GHI_KWH_M2_D[service]])
    assert (climate.latitude_deg, climate.longitude_deg) == (3.1, 35.6)
    assert SERVICES[service] in str(climate.source) and climate.uncertainty


def test_requests_use_the_parameters_that_the_services_document(mock):
    look_up("power", -23.56, -46.63)
    look_up("pvgis", -23.56, -46.63)
    power = {
        "parameters": "ALLSKY_SFC_SW_DWN,ALLSKY_SFC_SW_DIFF,T2M,PRECTOTCORR,WS2M",
        "community": "RE",
        "format": "JSON",
    }
    assert mock.requests == [
        ("power", power | {"latitude": "-23.550", "longitude": "-46.650"}),
        (
            "pvgis",
            {"horirrad": "1", "d2g": "1", "avtemp": "1", "usehorizon": "0"}
            | {"outputformat": "json", "lat": "-23.550", "lon": "-46.650"},
        ),
    ]


@needs_shared
@pytest.mark.parametrize("service, name", [("power", "nasa_power_climatology"), ("pvgis", "monthly-radiation")])
def test_real_replies(mock, service, name):
    mock.reply = 200, (SHARED / f"weather/downloads/{name}.json").read_bytes()
    listed = json.loads((SHARED / "weather/expected.json").read_text("utf-8"))
    expected = next(figures for path, figures in listed.items() if path.endswith(f"{name}.json"))
    assert look_up(service, 10, 10).ghi_kwh_m2_d == pytest.approx(expected["ghi_kwh_m2_d"], rel=0.01)


def test_the_cache_serves_the_same_service_and_place_only(mock):
    assert look_up("power", 3.12, 35.6) == look_up("power", 3.12, 35.6)
    assert len(mock.requests) == 1
    look_up("pvgis", 3.12, 35.6)
    look_up("power", 3.13, 35.6)
    assert len(mock.requests) == 3


def test_without_the_cache_the_database_is_left_alone(mock, django_assert_num_queries):
    look_up("power", 3.12, 35.6)
    with django_assert_num_queries(0):
        look_up("power", 3.12, 35.6, use_cache=False)
    assert len(mock.requests) == 2


@each_service
@pytest.mark.parametrize(
    "mode, message",
    [
        ("error", "refused the request: “(One of your parameters is incorrect|Location over the sea)"),
        ("huge", "too large"),
        ("fill", "no complete year"),
        ("junk", "not climate data"),
        ("redirect", "has moved"),
        ("hang_up", "could not be reached"),
    ],
)
def test_a_failure_is_explained_and_not_cached(mock, service, mode, message):
    mock.mode = mode
    with pytest.raises(ReadError, match=message) as raised:
        look_up(service, 3.12, 35.6)
    assert SERVICES[service] in str(raised.value) and len(mock.requests) == 1
    mock.mode = "good"
    assert look_up(service, 3.12, 35.6)


@pytest.mark.parametrize("mode", ["silence", "trickle", "slow_headers"])
def test_a_slow_service_times_out(mock, settings, mode):
    mock.mode, settings.LOOKUP_TIMEOUT_S = mode, 0.2
    with pytest.raises(ReadError, match="PVGIS did not answer within 0.2 seconds"):
        look_up("pvgis", 3.12, 35.6)


@pytest.mark.parametrize(
    "status, body, message",
    [
        (422, {"detail": [{"type": "missing", "msg": "Field required"}]}, "“Field required”"),
        (200, ERRORS["power"][1], "“One of your parameters is incorrect”"),
        (429, b"", "is busy"),
        (500, b"<h1>Oops</h1>", "error 500"),
        (500, b"[" * 100_000, "error 500"),
        (400, {"message": 7}, "error 400"),
        (400, {"message": "x" * 5000}, "“x{200}”"),
        (200, b"", "not climate data"),
        (200, b'{"properties": {"param', "no complete year"),
        (200, b"{\xff\xfe", "no complete year"),
    ],
    ids=range(10),
)
def test_odd_replies(mock, status, body, message):
    mock.reply = status, body
    with pytest.raises(ReadError, match=message):
        look_up("power", 3.12, 35.6)


def test_fill_values_never_become_temperatures(mock):
    reply = power_reply({"latitude": 3.12, "longitude": 35.6}, GHI_KWH_M2_D["power"])
    reply["properties"]["parameter"]["T2M"]["MAR"] = -999.0
    mock.reply = 200, reply
    climate = look_up("power", 3.12, 35.6)
    assert climate.air_temp_c is None and climate.warnings == [Message("air_temperature_left_out", months=[3])]


def test_nothing_is_sent_for_bad_input_or_when_switched_off(mock, settings):
    for asked in ("other", 0, 0), ("power", 91, 0), ("pvgis", 0, float("nan")):
        with pytest.raises(ReadError):
            look_up(*asked)
    settings.LOOKUPS = False
    with pytest.raises(ReadError, match="switched off"):
        look_up("power", 3.12, 35.6)
    assert not mock.requests


def test_an_address_must_be_a_web_address(settings, tmp_path):
    for settings.POWER_URL in (tmp_path / "reply.json").as_uri(), "nonsense":
        with pytest.raises(ReadError, match="could not be reached"):
            look_up("power", 3.12, 35.6)
