from typing import Any

from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group
from django.db.models import QuerySet
from django.http import HttpRequest

from office.admin.base import KeptAdmin, ReadOnlyAdmin
from office.models import ApiToken, User
from office.services.people import revoke_token

admin.site.unregister(Group)  # a person's role decides what they may do

_DETAILS = ["full_name", "email", "role", "centers", "last_access_date"]


@admin.register(User)
class PersonAdmin(KeptAdmin, UserAdmin):  # type: ignore[type-arg]
    list_display = ["username", "full_name", "role", "center_list", "last_access_date", "is_active"]
    list_filter = ["role", "is_active", ("centers", admin.RelatedOnlyFieldListFilter)]
    search_fields = ["username", "full_name", "email"]
    filter_horizontal = ["centers"]
    fieldsets = [(None, {"fields": ["username", "password", *_DETAILS, "is_active"]})]
    add_fieldsets = [(None, {"fields": ["username", "password1", "password2", *_DETAILS]})]

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).prefetch_related("centers")

    @admin.display(description="centers")
    def center_list(self, user: User) -> str:
        return ", ".join(center.code for center in user.home_centers)


@admin.register(ApiToken)
class TokenAdmin(ReadOnlyAdmin):
    list_display = ["prefix", "user", "label", "created_at", "revoked_at"]
    exclude = ["digest"]
    actions = ["revoke"]

    @admin.action(description="Revoke the selected tokens")
    def revoke(self, request: Any, tokens: QuerySet[ApiToken]) -> None:
        for token in tokens:
            revoke_token(by=request.user, token=token)
        self.message_user(request, "The selected tokens no longer work.")
