"""Whether a contract counts, and whether it can suit both sides."""

from engine.checks.inputs import Warnings
from engine.economics.contract.ways import ContractResults
from engine.messages import Message
from engine.study import Study
from engine.study.sections.contract import PRICE_KEYS

MOST_OVER_INFLATION = 0.05


def warnings(study: Study, results: ContractResults | None) -> Warnings:
    contract = study.contract
    if not results:
        if contract.enabled:
            yield Message("contract_ignored", "contract.enabled")
        return
    if contract.is_foreign and contract.escalation > study.finance.foreign_inflation + MOST_OVER_INFLATION:
        yield Message("contract_rises_twice", "contract.escalation")
    if contract.lead_with not in ("best", *study.ways_to_pay):
        yield Message("lead_is_not_compared", "contract.lead_with")
    for kind in study.offers:
        offer = getattr(results, kind)
        if offer.highest_price.value <= max(offer.lowest_price.value, 0):
            yield Message("no_price_suits_both", PRICE_KEYS[kind])
