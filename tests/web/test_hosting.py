import os
import re
import secrets
import subprocess
import sys

import pytest
from allauth.account.models import EmailAddress
from django.core.management import call_command

from tests.studies import ROOT
from tests.web.conftest import Person


def test_the_documented_production_settings_pass_the_deployment_check(tmp_path):
    settings = {
        "PVPROJECT_URL": "https://pv.example.com",
        "PVPROJECT_SECRET_KEY": secrets.token_urlsafe(50),
        "DJANGO_SETTINGS_MODULE": "pvproject.settings",
    }
    command = [sys.executable, "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | settings, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_health_and_the_content_policy(visitor):
    assert visitor.client.get("/health/").text == "ok"
    policy = visitor.client.get("/")["Content-Security-Policy"]
    assert "default-src 'self'" in policy and "unsafe" not in policy


def test_guessing_passwords_is_throttled(ana):
    client = Person().client
    for password in ["wrong"] * 6 + ["a long test phrase"]:
        reply = client.post("/accounts/login/", {"login": "ana", "password": password})
    assert "Too many" in reply.text


def test_with_sign_up_closed_only_an_administrator_makes_accounts(visitor, settings, django_user_model):
    settings.SIGN_UP = False
    visitor.client.post("/accounts/signup/", {"username": "bo", "password1": "a long test phrase"})
    assert visitor.client.post("/new/", {"example": "pump"}).url.startswith("/accounts/login/")
    assert not django_user_model.objects.exists()
    password = call_command("adduser", "bo").split()[-1]
    assert visitor.client.post("/accounts/login/", {"login": "bo", "password": password}).status_code == 302


@pytest.mark.parametrize("is_verified", [True, False])
def test_a_password_is_reset_only_through_a_verified_address(ana, mailoutbox, is_verified):
    EmailAddress.objects.create(user=ana.user, email="ana@example.com", verified=is_verified, primary=True)
    client = Person().client
    client.post("/accounts/password/reset/", {"email": "ana@example.com"})
    assert len(mailoutbox) == is_verified
    for mail in mailoutbox:
        form = client.get(re.search(r"/accounts/password/reset/key/\S+", mail.body)[0]).url
        client.post(form, {"password1": "another long phrase", "password2": "another long phrase"})
    ana.user.refresh_from_db()
    assert ana.user.check_password("another long phrase") == is_verified


def test_without_mail_the_reset_page_names_the_administrators_command(visitor):
    assert "changepassword" in visitor.client.get("/accounts/password/reset/").text
