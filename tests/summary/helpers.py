"""What several tests of the Summary need."""

import io

from PIL import Image

from engine import Study
from pvproject.projects.models import Role
from pvproject.report.analysis.facts import Facts
from pvproject.sheets.declaring.registry import state_of
from tests.web.conftest import Person


def picture(kind="PNG", size=(60, 20), mode="RGB", colour="red", **options):
    data = io.BytesIO()
    Image.new(mode, size, colour).save(data, kind, **options)
    return data.getvalue()


def client_of(project):
    client = Person()
    return client, client.client.get(f"/s/{project.links.create(role=Role.LINK).token}/", follow=True)


def facts_of(document):
    return Facts(state_of(Study.from_dict(document)))
