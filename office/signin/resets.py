"""A forgotten password. The link is a key to the account, so it is sent at once and never kept in the outbox."""

import logging
from typing import Any

from allauth.account import forms, views
from django.conf import settings
from django.core import mail
from django.http import HttpResponse

from office.models import User

logger = logging.getLogger(__name__)

MAIL_IS_AWAY = (
    "The mail server is not answering, so no link was sent. Try later, or ask an admin for a new password."
)


class ResetForm(forms.ResetPasswordForm):  # type: ignore[misc]
    def clean_email(self) -> str:
        """Only the address that an admin keeps counts. The library would also take every earlier one."""
        email: str = self.cleaned_data["email"]
        self.users = [user for user in User.objects.with_email(email) if user.has_access()]
        return email


class ResetView(views.PasswordResetView):  # type: ignore[misc]
    form_class = ResetForm

    def get_context_data(self, **kwargs: Any) -> Any:
        return super().get_context_data(**kwargs) | {"has_mail_server": _has_mail_server()}

    def form_valid(self, form: ResetForm) -> HttpResponse:
        if not _has_mail_server():
            return self.form_invalid(form)  # type: ignore[no-any-return]
        try:
            # Tried for every address, so that the answer does not tell which ones have accounts.
            with mail.get_connection():
                pass
            return super().form_valid(form)  # type: ignore[no-any-return]
        except OSError as error:
            logger.warning("A password reset was not sent: %s", error)
            form.add_error(None, MAIL_IS_AWAY)
            return self.render_to_response(self.get_context_data(form=form), status=503)  # type: ignore[no-any-return]


def _has_mail_server() -> bool:
    return "filebased" not in settings.EMAIL_BACKEND
