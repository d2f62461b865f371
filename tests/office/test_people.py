from datetime import date

import pytest

from office.models import Center, Submission, User
from office.rules.people_lists import Listed, read_person
from office.rules.roles import Role
from office.rules.text import Unreadable
from tests.forms import form_on, resend, values_of
from tests.helpers import nothing_changes, person, words
from tests.manual.pages import blocks

SEVERAL = "/admin/office/user/add-several/"
TODAY = date(2026, 7, 22)


@pytest.mark.parametrize(
    ("line", "listed"),
    [
        ("José O'Brien", ("José O'Brien", "jose.obrien", "", None, (), None)),
        ("Ana Ruiz <ARuiz@example.org>", ("Ana Ruiz", "aruiz", "ARuiz@example.org", None, (), None)),
        ("Cy Lund; 8/15; NV-EIC; DISPATCHER", ("Cy Lund", "cy.lund", "", "dispatcher", ("NV-EIC",), date(2026, 8, 15))),
        ("Ng, D\tGACC manager\t\tnuc, ID BDC", ("Ng, D", "ng.d", "", "gacc_manager", ("nuc", "ID BDC"), None)),
    ],
)  # fmt: skip
def test_a_line_is_read_in_any_order_after_the_name(line, listed):
    assert read_person(line, today=TODAY) == Listed(*listed)


@pytest.mark.parametrize(
    ("line", "refusal"),
    [
        ("Ana Ruiz, dispacher", "“dispacher” is not a role"),
        ("Name\tRole title\tCenter", "“Role title” is not a role"),
        ("ana@example.org, viewer", "Begin with the person's name"),
        ("viewer, Ana", "Begin with the person's name"),
        ("Ana, viewer, admin", "Give one role"),
        ("Ana <a@example.org>; Ben <b@example.org>", "one person on each line"),
        ("Ana " * 126, "over 500 characters"),
        ("Ana, viewer, 7/21/2026", "is past"),
    ],
)
def test_nothing_on_a_line_is_passed_over(line, refusal):
    with pytest.raises(Unreadable, match=refusal):
        read_person(line, today=TODAY)


def test_a_pasted_shift_signs_in_with_the_passwords_on_its_slips(pages, admin, client):
    people = "Ana Ruiz\n\nBen Okafor, center manager, NV-EIC\nDee Park, intel coordinator, dpark@example.org"
    page = resend(
        pages(admin), SEVERAL, people=people, role="dispatcher", center=Center.objects.get(code="UT-NUC").pk
    )

    added = User.objects.exclude(pk=admin.pk)
    assert [(each.username, each.role, [*map(str, each.home_centers)]) for each in added] == [
        ("ana.ruiz", Role.DISPATCHER, ["UT-NUC"]),
        ("ben.okafor", Role.CENTER_MANAGER, ["NV-EIC"]),
        ("dpark", Role.INTEL_COORDINATOR, []),
    ]
    assert added[0].history.first().history_user == admin
    passwords = [password for _, password in page.context["added"]]
    assert len({*passwords}) == 3
    assert passwords[0] in page.text
    assert "no-store" in page["Cache-Control"]
    assert not Submission.objects.exists()
    assert client.post("/accounts/login/", {"login": "Ana.Ruiz", "password": passwords[0]})["Location"] == "/"


@pytest.mark.parametrize(
    ("second", "refusal"),
    [
        ("Ben, dispatcher", "Ben: A dispatcher needs a center"),
        ("Ben, dispatcher, EIC", "Line 3: EIC could be ID-EIC"),
        ("Ben", "Line 3: Give Ben a role"),
        ("Ben, viewer, ben@nowhere", "Ben: Enter a valid email address"),
        ("ANA, admin", "There is already an account ana"),
        ("Ben, viewer\n" * 50, "from 1 to 50 people"),
    ],
)
def test_one_wrong_line_adds_nobody(pages, admin, second, refusal):
    client = pages(admin)
    with nothing_changes():
        assert refusal in words(resend(client, SEVERAL, people=f"Ana, viewer\n\n{second}"))


@pytest.mark.failure("sent-again")
def test_a_list_sent_twice_shows_the_same_passwords_but_a_new_form_opens_no_account(pages, admin):
    client = pages(admin)
    typed = values_of(form_on(client.get(SEVERAL))) | {"people": "Ana, viewer"}
    first, again = (client.post(SEVERAL, typed).context["added"] for _ in "12")
    assert first == again
    assert "already an account ana" in resend(client, SEVERAL, people="Ana, viewer").text


def test_a_custodian_adds_nobody(pages, office):
    assert pages(person("data_custodian")).post(SEVERAL, {"people": "Ana, admin"}).status_code == 403


@pytest.mark.parametrize(
    "change", [{"role": "viewer"}, {"is_active": ""}, {"last_access_date": "2199-01-01"}]
)
def test_the_last_admin_cannot_be_locked_out(pages, admin, change):
    client, address = pages(admin), f"/admin/office/user/{admin.pk}/change/"
    assert "left with no admin" in resend(client, address, change).text
    person("admin", username="second")
    assert resend(client, address, change).status_code == 302


def test_an_admin_sets_a_forgotten_password_from_the_persons_page(pages, admin, dispatcher):
    client, address = pages(admin), f"/admin/office/user/{dispatcher.pk}/password/"
    assert address in client.get(f"/admin/office/user/{dispatcher.pk}/change/").text
    assert client.post(address, {}).status_code == 200
    client.post(address, {"password1": "smoke-report-42", "password2": "smoke-report-42"})
    assert User.objects.get(pk=dispatcher.pk).check_password("smoke-report-42")


def test_the_manuals_list_is_added_as_it_stands(pages, admin, evening):
    (listed,) = blocks("office.md", "text")
    assert "4 accounts added" in resend(pages(admin), SEVERAL, people=listed).text


def test_a_center_may_be_given_by_its_town_and_a_role_by_its_short_name(pages, admin):
    resend(pages(admin), SEVERAL, people="Eli Moss, dispatcher, Elko\nIvy Tran, intel")
    assert [(each.role, [*map(str, each.home_centers)]) for each in User.objects.exclude(pk=admin.pk)] == [
        (Role.DISPATCHER, ["NV-EIC"]),
        (Role.INTEL_COORDINATOR, []),
    ]
