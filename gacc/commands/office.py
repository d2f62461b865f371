import sys
from argparse import Namespace
from getpass import getpass

from django.contrib.auth.password_validation import validate_password
from django.core.management import CommandError

from gacc.operations import schema
from gacc.setup import SHIPPED_AREAS, load_area
from office.models import Area, Center, Unit, User
from office.rules.roles import Role
from office.selectors.area import area_centers
from office.selectors.units import find_by_code
from office.services.people import add_user, issue_token, new_password


def require_office() -> None:
    if not schema.has_office():
        raise CommandError(schema.NO_OFFICE)
    schema.require_current_schema()


def init(options: Namespace) -> None:
    schema.upgrade()
    existing = Area.objects.first()
    if existing and not options.area and existing.key not in SHIPPED_AREAS:
        raise CommandError(f"This office serves {existing.name}. Name its area file with --area.")
    area = load_area(options.area or (existing.key if existing else SHIPPED_AREAS[0]))
    print(f"{area.name}: {area_centers().count()} centers, {Unit.objects.count():,} units.")


def user_add(options: Namespace) -> None:
    require_office()
    centers = [find_by_code(Center, code) for code in options.center]
    typed = _typed_password(options)
    if typed:
        validate_password(typed)
    password = typed or new_password()
    user = add_user(
        by=None,
        username=options.name,
        role=Role(options.role),
        password=password,
        centers=centers,
        email=options.email,
        last_access_date=options.until,
    )
    print(f"Added {user.username} ({user.get_role_display()})." + ("" if typed else f" Password: {password}"))


def _typed_password(options: Namespace) -> str:
    if options.password_stdin:
        return sys.stdin.readline().rstrip("\r\n")
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        return ""
    password = getpass("Password (blank makes one up): ")
    if password and password != getpass("Again: "):
        raise CommandError("The two passwords differ.")
    return password


def user_token(options: Namespace) -> None:
    require_office()
    user = User.objects.filter(username__iexact=options.name).first()
    if user is None:
        raise CommandError(f"There is no account {options.name}. Add it with `gacc user add`.")
    print(issue_token(by=None, user=user, label="Made at the command line"))
