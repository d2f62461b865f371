from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, timedelta

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import timezone

from office.data.writing import write
from office.models import Alert, Center, Heartbeat, User
from office.rules.obligations import Obligation, Stage, alert_stage
from office.rules.roles import CENTER_STAFF, GACC_STAFF
from office.rules.times import show_time
from office.selectors.area import current_area
from office.services.mail import queue_email

MOST_SENT_SINGLY = 10


def raise_alerts(obligations_at: Callable[[datetime], Sequence[Obligation]]) -> list[Alert]:
    """Raise each alert that fits now and was not raised before, and queue its email."""
    area = current_area()
    # Asked under the write lock, so that a report filed a moment ago is not chased.
    with write(is_routine=True):
        now = timezone.now()
        centers = {center.code: center for center in Center.objects.all()}
        obligations, fitting = obligations_at(now), {}
        for obligation in obligations:
            if found := alert_stage(
                obligation.deadline,
                now=now,
                warn_before=obligation.warn_before or timedelta(minutes=area.warn_before_minutes),
                escalate_after=timedelta(minutes=area.escalate_after_minutes),
            ):
                alert = _alert(obligation, *found, center=centers[obligation.center], now=now)
                fitting[alert.key] = alert
        raised = set(Alert.objects.filter(key__in=fitting).values_list("key", flat=True))
        new = Alert.objects.bulk_create(alert for key, alert in fitting.items() if key not in raised)
        if new:
            _queue_emails(new, gacc=next((c for c in centers.values() if c.kind == Center.Kind.GACC), None))
        _follow_duties(obligations)
        Heartbeat.objects.update_or_create(pk=1, defaults={"beat_at": now})
    return new


def _follow_duties(obligations: Sequence[Obligation]) -> None:
    """An alert is open while its deadline is unmet. It opens again if the answer is taken back."""
    unmet = {key for obligation in obligations for key in obligation.alert_keys()}
    # A daily duty names only its last missed day, and still owes the ones before.
    missed = tuple(f"{each.key}:" for each in obligations if each.deadline.missed_days)
    were_open = set(Alert.objects.filter(is_open=True).values_list("key", flat=True))
    answered = [key for key in were_open - unmet if not key.startswith(missed)]
    Alert.objects.filter(key__in=answered).update(is_open=False)
    Alert.objects.filter(key__in=unmet - were_open).update(is_open=True)


def announce(
    *,
    key: str,
    kind: str,
    title: str,
    reasons: list[str],
    link: str,
    centers: Iterable[Center],
    effective_at: datetime,
    readers: Iterable[str] | None = None,
) -> None:
    """Tell centers some news, by alert and email. Call inside the write that makes it.

    With `readers`, those addresses get one email each, in place of each center's own.
    """
    news = {"kind": kind, "stage": Stage.NOTICE.value, "title": title, "reasons": reasons, "link": link}
    alerts = (
        Alert(key=f"{key}:{center.pk}", center=center, due_at=effective_at, raised_at=timezone.now(), **news)
        for center in centers
    )
    raised = Alert.objects.bulk_create(alerts)
    if readers is None:
        _queue_emails(raised, gacc=None)
    else:
        queue_email(
            recipients=readers, subject=title, body="\n".join([title, *reasons, "", settings.BASE_URL + link])
        )


def _alert(obligation: Obligation, stage: Stage, due_at: datetime, *, center: Center, now: datetime) -> Alert:
    return Alert(
        key=obligation.alert_key(stage, due_at),
        kind=obligation.kind,
        stage=stage.value,
        center=center,
        title=obligation.title,
        reasons=list(obligation.reasons),
        link=obligation.page,
        due_at=due_at,
        raised_at=now,
        is_open=True,
    )


def _queue_emails(alerts: Sequence[Alert], *, gacc: Center | None) -> None:
    staff = User.objects.filter(role__in=CENTER_STAFF | GACC_STAFF).exclude(email="")
    people = [person for person in staff.prefetch_related("centers") if person.has_access()]
    readers: dict[str, list[Alert]] = defaultdict(list)
    for alert in alerts:
        recipients = [alert.center.email, *(p.email for p in people if p.works_for(alert.center))]
        if gacc and (alert.stage == Stage.ESCALATED or alert.center.kind == Center.Kind.OUTSIDE):
            recipients += [gacc.email, *(p.email for p in people if p.works_at_gacc)]
        for recipient in {each.lower() for each in recipients if each}:
            readers[recipient].append(alert)
    texts = {alert.key: _text(alert) for alert in alerts}
    for recipient, theirs in sorted(readers.items()):
        for together in _in_emails(theirs):
            first = _subject(together[0])
            subject = first if len(together) == 1 else f"{len(together)} alerts, beginning with {first}"
            queue_email(
                recipients=[recipient], subject=subject, body="\n".join(texts[each.key] for each in together)
            )


def _in_emails(alerts: list[Alert]) -> list[list[Alert]]:
    """Many of one kind, as at a deadline on a busy day, go in one email. They then bury no other kind."""
    kinds = defaultdict(list)
    for alert in alerts:
        kinds[alert.kind].append(alert)
    return [
        together
        for alike in kinds.values()
        for together in ([alike] if len(alike) > MOST_SENT_SINGLY else [[each] for each in alike])
    ]


def _subject(alert: Alert) -> str:
    due = "" if alert.stage == Stage.NOTICE else f", due {show_time(alert.due_at, alert.center.zone)}"
    return f"{alert.get_stage_display()}: {alert.title} ({alert.center}{due})"


def _text(alert: Alert) -> str:
    due = show_time(alert.due_at, alert.center.zone)
    return render_to_string(
        "office/alert_email.txt", {"alert": alert, "due": due, "base_url": settings.BASE_URL}
    )


def mark_alerts_read(*, by: User) -> None:
    with write():
        by.alerts_read_at = timezone.now()
        User.objects.filter(pk=by.pk).update(alerts_read_at=by.alerts_read_at)
