"""Where our accounts differ from django-allauth's."""

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.forms import ResetPasswordForm
from allauth.account.models import EmailAddress
from django.conf import settings
from django.http import HttpRequest


class Adapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return settings.SIGN_UP


class VerifiedResetForm(ResetPasswordForm):
    """A mistyped address must not hand the account to whoever owns it."""

    def clean_email(self) -> str:
        email = super().clean_email()
        verified = EmailAddress.objects.filter(email__iexact=email, verified=True, user__is_active=True)
        self.users = [address.user for address in verified]
        return email
