import pytest

from tests.languages.pseudo import in_place_of_french
from tests.web.conftest import ana, person, project, visitor  # noqa: F401


@pytest.fixture
def pseudo_french():
    with in_place_of_french():
        yield


@pytest.fixture
def awa(person, pseudo_french):  # noqa: F811
    found = person("ãŵã")
    found.tab = "awa"
    found.client.defaults["HTTP_ACCEPT_LANGUAGE"] = "fr-SN,fr;q=0.9"
    return found
