"""The clocks of loans and surge packages."""

from collections.abc import Iterator
from datetime import datetime

from dispatch.selectors.loans import running_loans
from dispatch.selectors.surge import Progress, all_packages
from incidents.obligations import obligation_about
from office.rules.obligations import Deadline, Obligation
from office.rules.roles import Action
from office.rules.text import counted, listed
from office.selectors.area import gacc_center
from office.web.links import reverse


def loan_obligations(at: datetime) -> Iterator[Obligation]:
    for each in running_loans(at):
        if deadline := each.validation_due:
            lent = f"{each.lender.public_name} lends it to {each.borrower.public_name}"
            yield obligation_about(each.lender)(
                key=f"loan:{each.loan.pk}",
                kind="loan",
                title=f"Validate the loan of {each.loan.resource}",
                reasons=(lent, each.warning or "Operations confirms each day that it is still needed"),
                deadline=deadline,
                page=each.loan.get_absolute_url(),
                link=reverse("loan-validate", args=[each.loan.pk]),
                button="Validate",
                action=Action.LEND_RESOURCES,
            )


def surge_obligations(at: datetime) -> Iterator[Obligation]:
    sent = list(all_packages().filter(released_at=None, stops__began_at__lte=at, stops__ended_at=None))
    if not sent:
        return
    gacc = gacc_center()
    for package in sent:
        progress = Progress(package)
        stop, here, onward = progress.stop, progress.incident, progress.next_incident
        if not (stop and stop.due_to_move_at and here):
            continue
        split_off = (f"Split off: {listed(progress.split_off)}",) if progress.split_off else ()
        yield Obligation(
            key=f"surge:{stop.pk}",
            kind="surge",
            center=gacc.code,
            zone=gacc.zone,
            title=f"Move {package} to {onward.public_name}" if onward else f"Release {package}",
            reasons=(f"The surge package has {counted(stop.days, 'day')} on {here.public_name}", *split_off),
            deadline=Deadline(stop.due_to_move_at),
            page=package.get_absolute_url(),
            link=reverse("surge-move" if onward else "surge-release", args=[package.pk]),
            button="Move" if onward else "Release",
            action=Action.ORDER_RESOURCES,
        )
