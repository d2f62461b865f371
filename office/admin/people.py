from typing import Any

from allauth.account.admin import EmailAddress
from allauth.mfa.admin import Authenticator
from allauth.socialaccount.admin import SocialAccount, SocialApp, SocialToken
from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.forms import AdminPasswordChangeForm, AdminUserCreationForm, UserChangeForm
from django.contrib.auth.models import Group
from django.core.exceptions import ValidationError
from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html

from office.admin.base import HistoryAdmin, KeptAdmin, ReadOnlyAdmin
from office.admin.people_lists import ROLES, add_several
from office.models import ApiToken, User
from office.rules.roles import Role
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
    password = None  # type: ignore[assignment]  # Django's shows parts of its hash

    def clean(self) -> None:
        typed, admins = self.cleaned_data, User.objects.filter(role=Role.ADMIN)
        stays = (
            typed.get("role") == Role.ADMIN and typed.get("is_active") and not typed.get("last_access_date")
        )
        others = admins.filter(is_active=True, last_access_date=None).exclude(pk=self.instance.pk)
        if self.instance.role == Role.ADMIN and not (stays or self.errors or others.exists()):
            raise ValidationError("The office would be left with no admin. Make someone else one first.")


class PasswordForm(AdminPasswordChangeForm):  # type: ignore[type-arg]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields.pop("usable_password", None)  # access is ended by deactivating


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
    filter_horizontal = ()
    form, add_form = ChangePersonForm, AddPersonForm
    change_password_form, change_user_password_template = PasswordForm, "admin/office/user/password.html"
    actions = ["remove_second_factor"]
    readonly_fields = ["new_password"]
    fieldsets = [(None, {"fields": ["username", *_DETAILS, "is_active", "new_password"]})]
    add_fieldsets = [(None, {"fields": ["username", "password1", "password2", *_DETAILS]})]
    add_form_template = None  # Django's promises a second step

    def on_the_home_page(self) -> dict[str, str]:
        return {"offer": "Add several", "offer_url": self.address("add_several")}

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(add_several)
        return [path("add-several/", view, name="office_user_add_several"), *super().get_urls()]

    def formfield_for_choice_field(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        return super().formfield_for_choice_field(db_field, request, choices=ROLES)

    def response_add(self, request: HttpRequest, obj: User, post_url_continue: str | None = None) -> Any:
        return super(UserAdmin, self).response_add(request, obj, post_url_continue)  # back to the list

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

    @admin.display(description="password")
    def new_password(self, user: User) -> str:
        return format_html(
            '<a href="{}">Set a new one</a>', reverse("admin:auth_user_password_change", args=[user.pk])
        )

    @admin.display(description="centers")
    def center_list(self, user: User) -> str:
        return ", ".join(center.code for center in user.home_centers)


@admin.register(ApiToken)
class TokenAdmin(ReadOnlyAdmin, HistoryAdmin):
    list_display = ["prefix", "user", "label", "created_at", "revoked_at"]
    list_filter = [("revoked_at", admin.EmptyFieldListFilter)]
    search_fields = ["prefix", "label", "user__username", "user__full_name"]
    fields = readonly_fields = ("user", "label", "prefix", "created_at", "revoked_at")
    actions = ["revoke"]

    @admin.action(description="Revoke the selected tokens")
    def revoke(self, request: Any, tokens: QuerySet[ApiToken]) -> None:
        for token in tokens:
            revoke_token(by=request.user, token=token)
        self.message_user(request, "The selected tokens no longer work.")
