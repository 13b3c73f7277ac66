"""Studies that are worked out at the same time."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from engine import model
from tests.studies import example, run


def test_one_study_does_not_wait_for_another(monkeypatch):
    both_under_way, monthly_life = Barrier(2), model.monthly_life

    def meeting(*inputs):
        both_under_way.wait(timeout=20)
        return monthly_life(*inputs)

    document = example("roof", method="monthly")
    alone = run(document)
    monkeypatch.setattr(model, "monthly_life", meeting)
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(run, [document, document])) == [alone, alone]
