from engine import Study
from engine.study import HourlyLoad
from pvproject.projects.storage.slow_results import remembered
from tests.studies import example


def test_a_slow_result_is_worked_out_again_for_any_input_but_the_words():
    worked_on = []

    def counted(study):
        worked_on.append(study)
        return len(worked_on)

    def with_load(power_kw):
        return Study.from_dict(study.to_dict() | {"series": {"load": HourlyLoad(power_kw=[power_kw] * 8760)}})

    study = Study.from_dict(example("roof"))
    same = [study, study.with_inputs({"name": "Another", "report.recommendation": "Build it."})]
    prices = [study.with_inputs({"finance.energy_price_per_kwh": price}) for price in (0.0, "")]
    others = [study.with_inputs({"risk.seed": 7}), *prices, with_load(1.0), with_load(2.0)]
    assert [remembered(counted, each) for each in [*same, *others, study]] == [1, 1, 2, 3, 4, 5, 6, 1]
