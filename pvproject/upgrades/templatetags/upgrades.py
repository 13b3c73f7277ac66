from typing import Any

from django import template

from pvproject.projects.models import Role
from pvproject.sheets.edits.workspace import Workspace
from pvproject.upgrades.corrections import held_back
from pvproject.upgrades.effects import pending, what_moved

register = template.Library()


@register.inclusion_tag("upgrades/notice.html")
def upgrade_notice(space: Workspace) -> dict[str, Any]:
    upgrade = pending(space.project) if space.role == Role.OWNER else None
    if upgrade is None:
        return {}
    return {
        "project": space.project,
        "moved": what_moved(upgrade, space.numbers),
        "corrections": len(held_back(space.study())),
        "back": space.request.get_full_path(),
    }
