"""What must be said on anything that leaves the sheets: a report, a workbook, a comparison or a file."""

from dataclasses import dataclass

from django.contrib import messages
from django.utils.translation import gettext as _

from engine import Study
from pvproject.languages.catalogues import report_language, speaking
from pvproject.languages.retelling import retold
from pvproject.projects.refusals import Refusal
from pvproject.projects.throttling.rate_limits import spend
from pvproject.sheets.edits.workspace import Workspace


@dataclass(frozen=True)
class Handover:
    study: Study
    out_of_date: str
    is_what_if: bool

    @classmethod
    def of(cls, space: Workspace) -> "Handover":
        """A client must never get figures that ignore what was last typed, unless they are told so."""
        if labels := space.labels_of(space.drafts):
            reason = _("The results are out of date. First correct {inputs}.").format(inputs=labels)
            raise Refusal(reason, 409, space.project.get_absolute_url())
        spend(space.request, "export")
        with speaking(space.report_language):
            study = unsigned(named_study(space)) if space.what_if else space.study()
            return cls(study, space.out_of_date(), bool(space.what_if))

    @property
    def title(self) -> str:
        """For a file's name."""
        with speaking(report_language(self.study)):
            name = retold(self.study.name)
            return _("{name} (out of date)").format(name=name) if self.out_of_date else name

    @property
    def caution(self) -> str:
        with speaking(report_language(self.study)):
            what_if = _("This is a reader's what-if, not the saved study.") if self.is_what_if else ""
        return f"{what_if} {self.out_of_date}".strip()


def warn_of_drafts_left_behind(space: Workspace) -> None:
    """On the first page of a copy or an alternative, which takes only usable values with it."""
    if labels := space.labels_of(space.project.drafts | space.drafts):
        messages.warning(space.request, _("The copy has the last usable value for {inputs}.").format(inputs=labels))
    if space.has_unsaved:
        messages.warning(space.request, _("The copy leaves out a change to the original that is not saved."))


def named_study(space: Workspace) -> Study:
    """What a viewer has tried must not pass for the consultant's own study."""
    study = space.study()
    if not space.what_if:
        return study
    return study.model_copy(update={"name": _("{name} (what-if)").format(name=retold(study.name)[:185])})


def unsigned(study: Study) -> Study:
    """The consultant's name and advice must not stand over figures that someone else can change."""
    texts = [f"chapters.{key}.text" for key, _chapter in study.report.chapters]
    signed = ["consultant", "recommendation", "reference", "revision", *texts]
    return study.with_inputs({f"report.{key}": "" for key in signed})
