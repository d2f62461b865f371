from typing import Any

from allauth.account.admin import EmailAddress
from allauth.mfa.admin import Authenticator
from allauth.socialaccount.admin import SocialAccount, SocialApp, SocialToken
from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.forms import AdminUserCreationForm, UserChangeForm
from django.contrib.auth.models import Group
from django.core.exceptions import ValidationError
from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest

from office.admin.base import HistoryAdmin, KeptAdmin, ReadOnlyAdmin
from office.models import ApiToken, User
from office.services.people import check_centers, end_sessions, remove_second_factors, revoke_token

# A role decides what a person may do, and their email is on their own page.
# The library's pages would show secrets, or add a provider. Importing its admin registers them.
admin.site.unregister([Group, EmailAddress, Authenticator, SocialAccount, SocialApp, SocialToken])

_DETAILS = ["full_name", "email", "role", "centers", "last_access_date"]


class NeedsCenter:
    cleaned_data: dict[str, Any]

    def clean_centers(self) -> Any:
        try:
            check_centers(self.cleaned_data.get("role", ""), self.cleaned_data["centers"])
        except ValidationError as error:
            raise ValidationError(error.messages) from error
        return self.cleaned_data["centers"]


class AddPersonForm(NeedsCenter, AdminUserCreationForm[User]):
    pass


class ChangePersonForm(NeedsCenter, UserChangeForm[User]):
    pass


@admin.register(User)
class PersonAdmin(KeptAdmin, UserAdmin):  # type: ignore[type-arg]
    list_display = [
        "username",
        "full_name",
        "role",
        "center_list",
        "last_access_date",
        "two_factor",
        "is_active",
    ]
    list_filter = ["role", "is_active", ("centers", admin.RelatedOnlyFieldListFilter)]
    search_fields = ["username", "full_name", "email"]
    filter_horizontal = ["centers"]
    form, add_form = ChangePersonForm, AddPersonForm
    actions = ["remove_second_factor"]
    fieldsets = [(None, {"fields": ["username", "password", *_DETAILS, "is_active"]})]
    add_fieldsets = [(None, {"fields": ["username", "password1", "password2", *_DETAILS]})]

    def get_queryset(self, request: HttpRequest) -> Any:
        second_factors = Authenticator.objects.filter(user=OuterRef("pk"))
        people = super().get_queryset(request).prefetch_related("centers")
        return people.annotate(has_second_factor=Exists(second_factors))

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        if change and not (obj.has_access() and User.objects.get(pk=obj.pk).has_access()):
            end_sessions(obj)
        super().save_model(request, obj, form, change)

    @admin.action(description="Remove two-factor sign-in (a lost phone)")
    def remove_second_factor(self, request: Any, people: QuerySet[User]) -> None:
        for user in people:
            remove_second_factors(by=request.user, user=user)
        self.message_user(request, "They can now sign in with their password alone.")

    @admin.display(description="two-factor", boolean=True)
    def two_factor(self, user: Any) -> bool:
        return bool(user.has_second_factor)

    @admin.display(description="centers")
    def center_list(self, user: User) -> str:
        return ", ".join(center.code for center in user.home_centers)


@admin.register(ApiToken)
class TokenAdmin(ReadOnlyAdmin, HistoryAdmin):
    list_display = ["prefix", "user", "label", "created_at", "revoked_at"]
    list_filter = [("revoked_at", admin.EmptyFieldListFilter)]
    search_fields = ["prefix", "label", "user__username", "user__full_name"]
    exclude = ["digest"]
    actions = ["revoke"]

    @admin.action(description="Revoke the selected tokens")
    def revoke(self, request: Any, tokens: QuerySet[ApiToken]) -> None:
        for token in tokens:
            revoke_token(by=request.user, token=token)
        self.message_user(request, "The selected tokens no longer work.")
