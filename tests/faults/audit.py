"""What must be true after any fault. It reads the tables and the mail server, and not the product's answers."""

from collections import Counter

from tests.processes.office import eventually


def check_records(rows, writers):
    fires = rows(
        "SELECT name, unique_fire_id FROM incidents_incident WHERE name = ANY(%s)", list(writers.fires)
    )
    assert sorted(fires) == sorted(writers.fires.items())
    orders = rows(
        "SELECT deliver_to, number FROM dispatch_resourcerequest WHERE incident_id = %s", writers.shared_fire
    )
    assert sorted(orders) == sorted(writers.orders.items())
    assert sorted(writers.orders.values()) == sorted(f"E-{n + 1}" for n in range(len(writers.orders)))
    assert len(set(writers.fires.values())) == len(writers.fires)
    assert not rows("SELECT unique_fire_id FROM incidents_incident GROUP BY 1 HAVING count(*) > 1")
    assert not rows(
        "SELECT name FROM incidents_incident AS fire WHERE 1 <> "
        "(SELECT count(*) FROM incidents_historicalincident WHERE id = fire.id AND history_type = '+')"
    )


def check_alerts_and_email(production, writers, *, wait_for_beat):
    rows, titles = production.postgres.rows, [f"209 initial, {name}" for name in writers.large_fires]
    assert titles

    def is_settled():
        raised = rows("SELECT count(DISTINCT title) FROM office_alert WHERE title = ANY(%s)", titles)
        return raised == [(len(titles),)] and not rows(
            "SELECT 1 FROM office_outboxemail WHERE sent_at IS NULL"
        )

    if not wait_for_beat:
        production.next_minute()
    eventually(is_settled, seconds=240)
    assert not rows(
        "SELECT title FROM office_alert GROUP BY title, kind, center_id, stage, due_at HAVING count(*) > 1"
    )
    sent = rows("SELECT recipient, subject FROM office_outboxemail WHERE sent_at IS NOT NULL")
    # A copy has the same Message-ID, and must not stand in for another email with the same subject.
    received = {mail["Message-ID"]: mail for mail in list(production.mail.received)}.values()
    assert Counter(sent) <= Counter((mail["To"], mail["Subject"]) for mail in received)
    texts = [mail.get_payload(decode=True).decode() for mail in received if mail["To"] == "night@example.org"]
    assert set(titles) <= {line for text in texts for line in text.splitlines()}


def totals(production):
    ((alerts, emails),) = production.postgres.rows(
        "SELECT (SELECT count(*) FROM office_alert), (SELECT count(*) FROM office_outboxemail)"
    )
    names = [mail["Message-ID"] for mail in production.mail.received]
    return Counter(alerts=alerts, emails=emails, copies=len(names) - len(set(names)))
