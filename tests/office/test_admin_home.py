from django.contrib.admin import site

from gacc.admin_site import RECORDS
from office.admin.base import ReadOnlyAdmin
from office.models import Center
from tests.forms import form_on, resend, values_of
from tests.helpers import person, words


def test_every_list_that_can_be_edited_has_its_place_and_says_what_it_is_for(pages, admin):
    sections = pages(admin).get("/admin/").context["sections"]
    assert sum(map(len, sections.values())) == len(site._registry)
    assert all(isinstance(site.get_model_admin(each["model"]), ReadOnlyAdmin) for each in sections[RECORDS])


def test_a_custodian_sees_units_and_centers_alone(pages, office):
    sections = pages(person("data_custodian")).get("/admin/").context["sections"]
    assert [each["name"] for lists in sections.values() for each in lists] == [
        "Units",
        "Unit requests",
        "Centers",
    ]


def test_a_lone_set_of_rules_opens_from_the_home_page_and_leads_back(pages, admin):
    client, address = pages(admin), "/admin/office/area/1/change/"
    assert address in client.get("/admin/").text
    assert resend(client, address, warn_before_minutes=30)["Location"] == "/admin/"


def test_a_clash_names_who_changed_that_box_and_not_who_saved_last(pages, admin):
    address = f"/admin/office/center/{Center.objects.get(code='UT-NUC').pk}/change/"
    mine, colleague = pages(admin), pages(person("admin", full_name="Ana Ruiz"))
    shown = values_of(form_on(mine.get(address)))
    colleague.post(address, shown | {"name": "Theirs"})
    mine.post(address, shown | {"email": "desk@example.org"})
    assert "Ana Ruiz changed this to “Theirs”" in words(mine.post(address, shown | {"name": "Mine"}))
