"""The alternatives that a project's owner shows beside it: their names and a few results, and no way into them."""

from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from pvproject.projects.models import Project
from pvproject.projects.storage import store
from pvproject.report.analysis.facts import Facts
from pvproject.report.prose import verdict, ways
from pvproject.report.prose.tiles import Tile, tiles
from pvproject.sheets.declaring.registry import is_shown, state_of
from pvproject.sheets.edits.following import Standing, caught_up

MOST_SHOWN = 3


@dataclass(frozen=True)
class Option:
    name: str
    verdict: str
    figures: list[Tile]
    catch: str  # an alternative follows its original's offer, which may be far too low for a dearer plant
    is_out_of_date: bool

    @classmethod
    def of(cls, name: str, facts: Facts, is_out_of_date: bool) -> "Option":
        catch = ways.may_not_hold(facts, facts.lead) if ways.is_below_cost(facts, facts.lead) else ""
        return cls(name, verdict.verdict(facts), tiles(facts)[:4], catch, is_out_of_date)


def candidates(project: Project) -> QuerySet[Project]:
    """Only its owner's own, so one that is deleted or handed over stops being shown."""
    family = Project.objects.filter(family=project.family, owner=project.owner_id, deleted=None).exclude(id=project.id)
    return family if project.owner_id else family.filter(visitor_key=project.visitor_key)


def shown(project: Project) -> QuerySet[Project]:
    return candidates(project).filter(shown_beside__project=project).order_by("shown_beside__id")


def options(own_standing: Standing, own: Facts, is_what_if: bool) -> list[Option]:
    """The project first. Empty if no other is shown."""
    others = []
    for standing in map(caught_up, shown(own_standing.project)[:MOST_SHOWN]):
        other = standing.project
        study = store.study_of(other)
        if not study.programme.sites:  # its one study would pass for all the sites
            facts = Facts(state_of(study, numbers=own.state.numbers)).as_led
            is_out_of_date = standing.is_behind or any(is_shown(key, study) for key in other.drafts)
            others.append(Option.of(str(other), facts, is_out_of_date))
    if not others:
        return []
    name = _("Your what-if") if is_what_if else _("This study")
    return [Option.of(name, own.as_led, own_standing.is_behind), *others]
