"""The consultant's own words for the Summary and the report. No result depends on them."""

from typing import Annotated, Literal

from pydantic import Field

from engine.data_folder import ENGLISH, LANGUAGES
from engine.study.types.fields import CLEAN, Paragraph, Part, Text

Pages = Annotated[str, Field(max_length=10_000), CLEAN]


class Chapter(Part):
    is_shown: bool = True
    text: Pages = ""


class Chapters(Part):
    """By the keys of the report's chapters, in their order."""

    site: Chapter = Chapter()
    system: Chapter = Chapter()
    gensets: Chapter = Chapter()
    costs: Chapter = Chapter()
    returns: Chapter = Chapter()
    ways: Chapter = Chapter()
    lender: Chapter = Chapter()
    risk: Chapter = Chapter()
    price_map: Chapter = Chapter()
    emissions: Chapter = Chapter()
    year_later: Chapter = Chapter()
    assumed: Chapter = Chapter()
    alternative: Chapter = Chapter()
    sites: Chapter = Chapter()
    limits: Chapter = Chapter()
    appendix: Chapter = Chapter()


class Report(Part):
    language: Literal[LANGUAGES] = ENGLISH  # type: ignore[valid-type]
    consultant: Text = ""
    client: Text = ""
    recommendation: Paragraph = ""
    notes: Paragraph = ""
    reference: Text = ""
    revision: Text = ""
    scope: Pages = ""
    has_cover: bool = True
    chapters: Chapters = Chapters()
