from typing import Any

from django import template
from django.urls import reverse

from pvproject.sheets.edits.workspace import Workspace
from pvproject.sheets.rendering.differences import differences_of

register = template.Library()


@register.inclusion_tag("sheets/differences.html")
def differences(space: Workspace, slug: str = "") -> dict[str, Any]:
    """Folded on the sheet of this slug. With none, it stands open on the Compare page."""
    back = reverse("sheet", args=[space.project.id, slug]) if slug else reverse("compare", args=[space.project.id])
    return {"space": space, "project": space.project, "differences": differences_of(space), "back": back, "slug": slug}
