from contextlib import suppress
from datetime import datetime
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone

from gacc.selectors.shift import check_shift_start
from office.forms.base import DeskForm
from office.forms.fields import TimeField, UnitIdField
from office.models import Center, User
from office.selectors.area import every_center, watched_centers

WHOLE_AREA = "all"


class ViewedAtForm(DeskForm):
    at = TimeField(required=False)


class CenterForm(DeskForm):
    """Whose work a page shows. Blank is the reader's own."""

    center = forms.CharField(required=False)

    def clean_center(self) -> Any:
        typed = self.cleaned_data["center"]
        code = typed if typed == WHOLE_AREA else UnitIdField(required=False).clean(typed)
        if code not in ("", WHOLE_AREA, *(center.code for center in every_center())):
            raise ValidationError(f"There is no center {code}.")
        return code

    def centers_shown(self, user: User) -> list[Center]:
        """Empty means the whole area."""
        self.is_valid()
        chosen = self.cleaned_data.get("center")
        return [each for each in every_center() if each.code == chosen] if chosen else watched_centers(user)


class BoardForm(CenterForm, ViewedAtForm):
    pass


class ShiftForm(CenterForm):
    since = TimeField(required=False)

    def clean_since(self) -> datetime | None:
        field, now = self.fields["since"], timezone.now()
        since: datetime | None = self.cleaned_data["since"]
        if since and since > now and isinstance(field, TimeField):
            with suppress(ValidationError):  # 1800, typed at 0615, is last night's
                since = field.clean(f"yesterday {self.data['since']}")
        return since and check_shift_start(since, now)
