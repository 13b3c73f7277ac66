"""The first page, and making and deleting projects."""

from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import F, Q
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST, require_safe

from engine.world import places
from pvproject.projects import examples, store
from pvproject.projects.access import project_for, projects_of
from pvproject.projects.forms import typed
from pvproject.projects.limits import spend
from pvproject.projects.models import Kind, Role
from pvproject.projects.refusals import Refusal

PAGE_SIZE = 50
COLUMNS = {
    "name": gettext_lazy("Project"),
    "kind": gettext_lazy("System"),
    "array_kwp": gettext_lazy("Array, kWp"),
    "array_kwh": gettext_lazy("Energy, kWh/yr"),
    "npv": gettext_lazy("NPV"),
    "irr": gettext_lazy("IRR"),
    "updated": gettext_lazy("Changed"),
}


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    search, sort, in_bin = typed(request.GET, "q"), request.GET.get("sort", ""), "deleted" in request.GET
    sort = sort if sort.removeprefix("-") in COLUMNS else "-updated"
    projects = projects_of(request, deleted=in_bin).defer("document", "drafts", "touched").select_related("owner")
    for word in search.split():
        projects = projects.filter(Q(name__icontains=word) | Q(place__icontains=word))
    column = Lower("name") if sort.endswith("name") else F(sort.removeprefix("-"))
    order = column.desc(nulls_last=True) if sort[0] == "-" else column.asc(nulls_last=True)
    page = Paginator(projects.order_by(order, "id"), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {"page": page, "search": search, "sort": sort, "in_bin": in_bin, "columns": _columns(sort)}
    return render(request, "projects/home.html", context | {"cards": examples.cards(), "kinds": Kind.choices})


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


@require_POST
def create(request: HttpRequest) -> HttpResponse:
    slug, kind = request.POST.get("example", ""), request.POST.get("kind", "")
    if slug not in examples.EXAMPLES and kind not in Kind.values:
        raise Refusal(_("Choose a kind of system or an example."))
    spend(request, "create")
    is_example = slug in examples.EXAMPLES
    study = examples.example(slug) if is_example else examples.starter(Kind(kind), _place(request))
    project = store.create(request, study, _("Created the project"))
    return redirect("sheet", project.id, "energy" if is_example else "resource")


def _place(request: HttpRequest) -> places.Place | None:
    if not (town := typed(request.POST, "town")):
        return None
    if not (found := places.search(town, 6)):
        raise Refusal(_("No town is called “{}”. Try a larger one nearby, or coordinates.").format(town))
    chosen = (each for each in found if f"{each.latitude_deg:f} {each.longitude_deg:f}" == request.POST.get("match"))
    return next(chosen, found[0])


@require_POST
def delete(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project, _role = project_for(request, project_id, Role.OWNER)
    project.deleted = timezone.now()
    project.save(update_fields=["deleted"])
    messages.success(request, _("“{name}” is now under Deleted projects.").format(name=project))
    return redirect("home")


@require_POST
def undelete(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project, _role = project_for(request, project_id, Role.OWNER, deleted=True)
    project.deleted = None
    project.save(update_fields=["deleted"])
    return redirect(project)


@require_POST
def purge(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """Its history, uploads and links go with it."""
    project_for(request, project_id, Role.OWNER, deleted=True)[0].delete()
    return redirect("/?deleted")
