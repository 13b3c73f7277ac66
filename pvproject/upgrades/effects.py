"""How far this release moves a stored project's NPV and why, and what its owner reads of that."""

from collections.abc import Collection
from contextlib import suppress
from operator import attrgetter
from typing import Any

from django.utils.translation import gettext as _

from engine import Study, StudyError
from engine.economics import expansion_looks_free
from pvproject.number_format import NumberFormat
from pvproject.projects.models import Project, Upgrade
from pvproject.projects.refusals import Refusal
from pvproject.projects.storage import store
from pvproject.report.analysis.rounding import Rounding
from pvproject.upgrades.corrections import ARITHMETIC, FREE_EXPANSION, LATER_KEYS, NEW_KEYS, NO_DEMAND, held_back

NOTICEABLE = 0.001  # of the NPV


def npv_of(study: Study) -> float | None:
    npv: float | None = store.evaluated_headline(study)["npv"]
    return npv


def is_noticeable(change: float, npv: float) -> bool:
    return abs(change) > max(NOTICEABLE * abs(npv), 0.5)


def pending(project: Project) -> Upgrade | None:
    """What the project's owner has yet to be told, worked out."""
    upgrade = Upgrade.objects.filter(project=project).first()
    if upgrade is None or upgrade.effects is not None:
        return upgrade
    listed, study = store.study_of(project), store.study_of(project, upgrade.document)
    figures = store.evaluated_headline(listed)
    Project.objects.filter(id=project.id, version=project.version).update(**figures)
    new_npv = figures["npv"] if study == listed else npv_of(study)
    new_keys = LATER_KEYS if upgrade.had_first_corrections else NEW_KEYS
    upgrade.old_npv, upgrade.new_npv, effects = _moves(study, upgrade.old_npv, new_npv, new_keys)
    upgrade.effects, record = effects, Upgrade.objects.filter(project=project)
    if not effects and (upgrade.had_first_corrections or not held_back(study)):
        record.delete()
        return None
    record.update(old_npv=upgrade.old_npv, new_npv=upgrade.new_npv, effects=effects)
    return upgrade


def work_out_all() -> None:
    """So that the list of projects shows today's figures. A project that cannot be worked out says so when opened."""
    for project_id in list(Upgrade.objects.filter(effects__isnull=True).values_list("project", flat=True)):
        with suppress(StudyError, Refusal, Project.DoesNotExist):
            pending(Project.objects.get(id=project_id))


def _moves(
    study: Study, stored_npv: float | None, new_npv: float | None, new_keys: Collection[str]
) -> tuple[float | None, float | None, dict[str, float]]:
    """The old NPV, the new, and each cause's part in the difference.

    The new keys take their values one after another, so that the parts add up. A file holds no NPV, so its old one is
    today's arithmetic on the former assumptions.
    """
    if study.awaits_load or expansion_looks_free(study):
        return stored_npv, None, {NO_DEMAND if study.awaits_load else FREE_EXPANSION: 0.0}
    former = {key: value for key in new_keys if (value := NEW_KEYS[key].former_value) != attrgetter(key)(study)}
    npv = npv_of(study.with_inputs(former)) if former else new_npv
    if npv is None:
        return None, None, {}
    old_npv = npv if stored_npv is None else stored_npv
    effects = {ARITHMETIC: npv - old_npv}
    for key in list(former):
        del former[key]
        before, npv = npv, (npv_of(study.with_inputs(former)) if former else new_npv) or 0.0
        effects[key] = npv - before
    if not is_noticeable(npv - old_npv, old_npv):
        return old_npv, npv, {}
    return old_npv, npv, {cause: change for cause, change in effects.items() if abs(change) >= 0.5}


def signed(change: float, rounding: Rounding) -> str:
    return ("+" if change > 0 else "") + rounding.money_in_full(change)


def what_moved(upgrade: Upgrade, numbers: NumberFormat) -> dict[str, Any]:
    """In the currency that the project then had. Empty if its NPV stayed as it was."""
    if withheld := {NO_DEMAND, FREE_EXPANSION}.intersection(upgrade.effects or ()):
        return dict.fromkeys(withheld, True)
    if not upgrade.effects or upgrade.old_npv is None or upgrade.new_npv is None:
        return {}
    rounding = Rounding(numbers, upgrade.document["finance"]["currency"])
    words = {key: str(each.words) for key, each in NEW_KEYS.items()}
    words[ARITHMETIC] = _("Faults in the calculation are mended, which the changelog lists.")
    largest_first = sorted(upgrade.effects.items(), key=lambda effect: -abs(effect[1]))
    causes = [(words[cause], signed(change, rounding)) for cause, change in largest_first]
    old, new = rounding.money_in_full(upgrade.old_npv), rounding.money_in_full(upgrade.new_npv)
    return {"old": old, "new": new, "causes": causes}
