import hashlib
import secrets
import textwrap
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date

from allauth.mfa.models import Authenticator
from django.contrib.auth import SESSION_KEY
from django.contrib.auth.hashers import make_password
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.crypto import salted_hmac

from office.data.writing import require, save, write
from office.models import ApiToken, Center, User
from office.rules.roles import CENTER_STAFF, Action, Role

MOST_AT_ONCE = 50  # hashing a password takes a good part of a second


@dataclass(frozen=True)
class Newcomer:
    user: User  # unsaved
    centers: Sequence[Center]


def new_password(seed: bytes | None = None) -> str:
    """Four groups of four, with no letters that look alike, to be read off a terminal or a slip."""
    letters = "abcdefghjkmnpqrstuvwxyz23456789"
    number = int.from_bytes(seed or secrets.token_bytes(16))
    drawn = "".join(letters[number // len(letters) ** place % len(letters)] for place in range(16))
    return "-".join(textwrap.wrap(drawn, 4))


def check_centers(role: str, centers: Collection[Center]) -> None:
    if role in CENTER_STAFF and not centers:
        raise ValidationError({"centers": f"A {Role(role).label.lower()} needs a center."})


def add_user(
    *,
    by: User | None,
    username: str,
    role: Role,
    password: str | None,
    centers: Sequence[Center] = (),
    full_name: str = "",
    email: str = "",
    last_access_date: date | None = None,
) -> User:
    require(by, Action.ADMINISTER)
    user = User(
        username=username,
        role=role.value,
        full_name=full_name,
        email=email,
        last_access_date=last_access_date,
    )
    user.set_password(password)
    with write():
        _add(Newcomer(user, centers), by)
    return user


def add_people(
    *, by: User | None, people: Sequence[Newcomer], batch: str | None = None
) -> list[tuple[User, str]]:
    """All or none, each with a new password. Only its hash is kept.

    The passwords follow from `batch` and the secret key, so a list that is sent twice shows the same ones again.
    """
    require(by, Action.ADMINISTER)
    batch, passwords = batch or secrets.token_hex(), []
    for each in people:  # slow on purpose, so not inside the write
        seed = salted_hmac("first password", ascii((batch, each.user.username)), algorithm="sha256").digest()
        passwords.append(new_password(seed[:16]))
        each.user.password = make_password(passwords[-1], salt=seed[16:].hex())
    with write():
        hashes = [each.user.password for each in people]
        earlier = {user.password: user for user in User.objects.filter(password__in=hashes)}
        faults = []
        for each in people:
            try:
                if each.user.password not in earlier:
                    _add(each, by)
            except ValidationError as error:
                faults.append(f"{each.user}: {error.messages[0]}")
        if faults:
            raise ValidationError(faults)
    return [
        (earlier.get(each.user.password, each.user), word)
        for each, word in zip(people, passwords, strict=True)
    ]


def _add(newcomer: Newcomer, by: User | None) -> None:
    user = newcomer.user
    check_centers(user.role, newcomer.centers)
    if User.objects.filter(username__iexact=user.username).exists():
        raise ValidationError({"username": f"There is already an account {user.username}."})
    user.full_clean(exclude=["alerts_read_at"])
    save(user, by=by)
    user.centers.set(newcomer.centers)


def set_password(*, by: User | None, user: User, password: str) -> None:
    """It ends their other sessions."""
    require(by, Action.READ if by == user else Action.ADMINISTER)
    user.set_password(password)  # slow on purpose, so not inside the write
    with write():
        stored = User.objects.get(pk=user.pk)
        stored.password = user.password
        save(stored, by=by, reason="Password changed")


def end_sessions(user: User) -> None:
    """Call inside the write. Or else a forgotten browser would be signed in again when their access is renewed."""
    for session in Session.objects.filter(expire_date__gt=timezone.now()):
        if session.get_decoded().get(SESSION_KEY) == str(user.pk):
            session.delete()


def note_second_factor(*, user: User, is_on: bool) -> None:
    with write():
        reason = f"Two-factor sign-in turned {'on' if is_on else 'off'}"
        save(User.objects.get(pk=user.pk), by=user, reason=reason)


def remove_second_factors(*, by: User | None, user: User) -> None:
    require(by, Action.ADMINISTER)
    with write():
        if Authenticator.objects.filter(user=user).delete()[0]:
            save(user, by=by, reason="Two-factor sign-in removed")


def token_digest(token: str) -> str:
    # A token is long and random, so a fast hash is as safe as a slow one.
    return hashlib.sha256(token.encode()).hexdigest()


def issue_token(*, by: User | None, user: User, label: str = "") -> str:
    """The new token. This is the only time that it can be seen."""
    require(by, Action.READ if by == user else Action.ADMINISTER)
    token = f"gacc_{secrets.token_hex(24)}"
    with write():
        save(ApiToken(user=user, label=label, prefix=token[:11], digest=token_digest(token)), by=by)
    return token


def revoke_token(*, by: User | None, token: ApiToken) -> None:
    require(by, Action.READ if by == token.user else Action.ADMINISTER)
    with write():
        token.refresh_from_db()
        if not token.revoked_at:
            token.revoked_at = timezone.now()
            save(token, by=by, reason="Revoked")
