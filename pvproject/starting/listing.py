"""The caller's projects, as the first page lists them."""

from django.core.paginator import Paginator
from django.db.models import Exists, F, OuterRef
from django.db.models.functions import Lower
from django.http import HttpRequest
from django.utils.functional import lazy
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy

from pvproject.languages.units import shown_unit
from pvproject.projects.access import of_other_browsers, projects_of, take_in_stranded
from pvproject.projects.forms import typed
from pvproject.projects.models import Member, Project, Role
from pvproject.projects.searching import matching
from pvproject.projects.storage import store
from pvproject.sheets.declaring import key_figures
from pvproject.sheets.edits.following import caught_up

PAGE_SIZE = 50
COLUMNS = {
    "name": gettext_lazy("Project"),
    "kind": gettext_lazy("System"),
    "array_kwp": format_lazy("{}, {}", key_figures.ARRAY.label, lazy(shown_unit, str)(key_figures.ARRAY.unit)),
    "delivered": format_lazy(
        "{}, {}", key_figures.DELIVERED.short_label, lazy(shown_unit, str)(key_figures.DELIVERED.unit)
    ),
    "npv": key_figures.NPV.label,
    "irr": key_figures.IRR.short_label,
    "updated": gettext_lazy("Changed"),
}


def listed(request: HttpRequest) -> dict[str, object]:
    search, sort, in_bin = typed(request.GET, "q"), request.GET.get("sort", ""), "deleted" in request.GET
    sort = sort if sort.removeprefix("-") in COLUMNS else "-updated"
    take_in_stranded(request)
    as_viewer = Member.objects.filter(project=OuterRef("id"), user=request.user.pk, role=Role.VIEWER)
    projects = matching(projects_of(request, deleted=in_bin), search).annotate(is_read_only=Exists(as_viewer))
    projects = projects.defer("document", "drafts", "touched", "followed").select_related("owner")
    column = Lower("name") if sort.endswith("name") else F(sort.removeprefix("-"))
    order = column.desc(nulls_last=True) if sort[0] == "-" else column.asc(nulls_last=True)
    page = Paginator(projects.order_by(order, "id"), PAGE_SIZE).get_page(request.GET.get("page"))
    for project in page:
        _bring_up_to_date(project)
    return {
        "page": page,
        "search": search,
        "sort": sort,
        "in_bin": in_bin,
        "columns": _columns(sort),
        "elsewhere": of_other_browsers(request).filter(deleted=None).count(),
    }


def _bring_up_to_date(project: Project) -> None:
    """An alternative's figures rest on its original too."""
    if project.original_id and caught_up(store.latest(project)).project.version != project.version:
        project.refresh_from_db()


def _columns(sort: str) -> list[dict[str, object]]:
    return [
        {
            "label": label,
            "sort": f"-{name}" if sort == name else name,
            "state": {name: "ascending", f"-{name}": "descending"}.get(sort),
            "align": "" if name in ("name", "kind", "updated") else "number",
        }
        for name, label in COLUMNS.items()
    ]
