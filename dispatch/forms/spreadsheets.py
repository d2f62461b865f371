from typing import Any

from django import forms

from dispatch.forms.fields import CenterField, centers_of
from office.forms.base import DeskForm
from office.models import User


class DefaultCenterForm(DeskForm):
    center = CenterField(
        label="Default center",
        required=False,
        empty_label="None",
        help_text="For rows that name no center.",
    )

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field: Any = self.fields["center"]
        centers = centers_of(user)
        if len(centers) == 1:
            field.empty_label = None
        field.queryset = centers


class SheetForm(DefaultCenterForm):
    field_order = ["file", "center"]

    file = forms.FileField(
        label="Spreadsheet",
        error_messages={"required": "Choose a file.", "empty": "This file is empty. Save it again."},
    )
