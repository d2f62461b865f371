from functools import cache, cached_property
from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone
from simple_history.models import HistoricalRecords

from office.data.loading import rows_with
from office.data.reading import only_row, short_list
from office.models.area import Area, Center
from office.rules.roles import GACC_STAFF, Action, Role, Standing, allows
from office.rules.times import local_day

_UNCLAIMED = (Center.Kind.GACC, Center.Kind.OUTSIDE)
# What the admin site shows to a data custodian. The rest of it is for admins.
_CUSTODIAN_MODELS = ("unit", "unitrequest", "center")


@cache
def _allows(role: str, has_access: bool, own_center: bool, own_incident: bool, action: str) -> bool:
    """A list asks several times for each row."""
    return allows(Standing(Role(role), has_access, own_center, own_incident), Action[action])


class UserManager(BaseUserManager["User"]):
    def create_superuser(self, username: str, password: str | None = None, **fields: Any) -> "User":
        user = self.model(username=username, role=Role.ADMIN, **fields)
        user.set_password(password)
        user.save()
        return user

    def with_email(self, email: str) -> list["User"]:
        # A database's idea of "any case" would also match look-alike letters.
        return [user for user in self.filter(email__iexact=email) if user.email.lower() == email.lower()]


class User(AbstractBaseUser):
    username = models.CharField(max_length=150, unique=True, validators=[UnicodeUsernameValidator()])
    full_name = models.CharField(max_length=150, blank=True)
    email = models.EmailField(blank=True, help_text="For alerts and for resetting the password.")
    role = models.CharField(
        max_length=20, choices=[(role.value, role.label) for role in Role], default=Role.VIEWER.value
    )
    centers = models.ManyToManyField(
        Center, blank=True, related_name="people", help_text="Where a dispatcher or center manager may write."
    )
    is_active = models.BooleanField(
        "active",
        default=True,
        help_text="Untick it to end their access now. Their name stays in the history.",
    )
    last_access_date = models.DateField(
        "last day of access", null=True, blank=True, help_text="For a visitor. Access ends with this day."
    )
    alerts_read_at = models.DateTimeField(null=True, editable=False)
    history = HistoricalRecords(
        excluded_fields=["password", "last_login", "alerts_read_at"], m2m_fields=[centers]
    )

    objects: ClassVar[UserManager] = UserManager()
    USERNAME_FIELD = "username"
    EMAIL_FIELD = "email"

    class Meta:
        verbose_name, verbose_name_plural = "person", "people"
        ordering = ["username"]
        constraints = [
            models.UniqueConstraint(
                Lower("username"),
                name="username_in_any_case",
                violation_error_message="That username is taken.",
            )
        ]

    def __str__(self) -> str:
        return self.full_name or self.username

    def save(self, *args: Any, **kwargs: Any) -> None:
        if list(kwargs.get("update_fields") or ()) == ["last_login"]:  # signing in is not a change
            User.objects.filter(pk=self.pk).update(last_login=self.last_login)
        else:
            super().save(*args, **kwargs)

    @cached_property
    def home_centers(self) -> list[Center]:
        if hasattr(self, "_prefetched_objects_cache"):
            return list(self.centers.all())
        theirs = {each.center_id for each in rows_with(User.centers.through, "user_id", [self.pk])}
        return [center for center in short_list(Center) if center.pk in theirs] if theirs else []

    @property
    def works_at_gacc(self) -> bool:
        return self.role in GACC_STAFF or any(center.kind == Center.Kind.GACC for center in self.home_centers)

    def has_access(self) -> bool:
        if not self.is_active or self.last_access_date is None:
            return self.is_active
        zone = self.home_centers[0].zone if self.home_centers else only_row(Area).zone
        return local_day(timezone.now(), zone) <= self.last_access_date

    def works_for(self, center: Center) -> bool:
        """The GACC also answers for the fires that no local center of the area has."""
        return center in self.home_centers or (center.kind in _UNCLAIMED and self.works_at_gacc)

    def may(self, action: Action, center: Center | None = None, *, own_incident: bool = False) -> bool:
        """The one permission check. With no center it asks "anywhere at all?"."""
        own_center = center is None or self.works_for(center)
        return _allows(self.role, self.has_access(), own_center, own_incident, action.name)

    # The Django admin asks these three.

    @property
    def is_staff(self) -> bool:
        return self.may(Action.EDIT_UNITS)

    def has_module_perms(self, app_label: str) -> bool:
        return self.is_staff

    def has_perm(self, perm: str, obj: object = None) -> bool:
        for_custodian = perm.startswith("office.") and perm.rpartition("_")[2] in _CUSTODIAN_MODELS
        return self.may(Action.EDIT_UNITS if for_custodian else Action.ADMINISTER)


class ApiToken(models.Model):
    """Only the token's hash is kept, with its first characters to tell it from others."""

    user = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    label = models.CharField(max_length=80, blank=True)
    prefix = models.CharField(max_length=12)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    revoked_at = models.DateTimeField(null=True, blank=True)
    history = HistoricalRecords(excluded_fields=["digest"])

    class Meta:
        verbose_name = "API token"
        ordering = ["-created_at", "-id"]

    def __str__(self) -> str:
        return f"{self.prefix}…"
