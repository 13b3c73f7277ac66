import os

os.environ.setdefault("PVPROJECT_SECRET_KEY", "only-for-tests")
os.environ["PVPROJECT_LOOKUPS"] = "off"
# A test that switches look-ups on must name the mock. These are no web addresses, so nothing is sent otherwise.
os.environ["PVPROJECT_POWER_URL"] = os.environ["PVPROJECT_PVGIS_URL"] = "nowhere"

from pvproject.settings import *  # noqa: E402, F403

MIDDLEWARE = [*MIDDLEWARE, "tests.visible_text.guard"]  # noqa: F405
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
TIME_FACTOR = 1000  # no test may rest on the speed of the machine
