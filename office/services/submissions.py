"""A POST sent twice is carried out once, from a page or through the API."""

import hashlib
import json
from collections.abc import Callable, Collection
from datetime import timedelta

from django.db import transaction
from django.http import HttpResponse
from django.utils import timezone

from office.data.writing import write
from office.models import Submission, User

KEPT_FOR = timedelta(days=7)
_KEPT_HEADERS = ("Content-Type", "Location", "ETag", "HX-Redirect", "HX-Refresh")


class KeyReused(Exception):
    """The key was first sent with another request."""


def fingerprint_of(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


def carry_out_once(
    *,
    user: User,
    key: str,
    fingerprint: str,
    carry_out: Callable[[], HttpResponse],
    shown_once: Collection[str] = (),
) -> HttpResponse:
    """The write and its answer commit together. A refusal keeps neither, so the key can be sent again.

    `shown_once` names the secrets in a JSON answer. They are not kept, so a repeat's answer lacks them.
    """
    with write():
        if earlier := Submission.objects.filter(user=user, key=key).first():
            if earlier.fingerprint != fingerprint:
                raise KeyReused
            headers = earlier.headers | {"Idempotent-Replay": "true"}
            return HttpResponse(earlier.body, status=earlier.status, headers=headers)
        response = carry_out()
        if response.status_code >= 400:
            transaction.set_rollback(True)
        else:
            Submission.objects.create(
                user=user,
                key=key,
                fingerprint=fingerprint,
                status=response.status_code,
                headers={name: response[name] for name in _KEPT_HEADERS if name in response},
                body=_without(shown_once, response.content.decode()),
            )
        return response


def _without(names: Collection[str], body: str) -> str:
    return (
        json.dumps({key: value for key, value in json.loads(body).items() if key not in names})
        if names
        else body
    )


def forget_old_submissions() -> None:
    Submission.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()
