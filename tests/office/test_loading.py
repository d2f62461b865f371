import pytest
from django.apps import apps

from dispatch.models import ResourceRequest
from office.data.loading import every_row
from office.data.reading import reading, sharing

pytestmark = pytest.mark.both_databases

OUR_APPS = ("office", "incidents", "dispatch", "reporting", "preparedness")


def typed(values):
    return [(type(value), value, getattr(value, "tzinfo", None)) for value in values]


def test_quick_rows_hold_what_the_orm_reads(full_office):
    filled = 0
    for model in (model for app in OUR_APPS for model in apps.get_app_config(app).get_models()):
        if hasattr(model, "instance_type"):  # history is left to the ORM
            continue
        names = [field.attname for field in model._meta.concrete_fields]
        newest = model._base_manager.order_by("-pk")[:40]
        read = [typed(vars(row)[name] for name in names) for row in sharing(newest)]
        assert read == [typed(row) for row in newest.values_list(*names)], model
        if model._meta.ordering and len(read) < 40:
            assert every_row(model) == list(model._base_manager.all()), model
        filled += bool(read)
    assert filled > 60


def test_rows_share_what_they_point_at_as_a_join_would_give_it(full_office, django_assert_num_queries):
    def described(requests):
        return [
            (each.pk, each.incident.center.code, out and out.resource.name, each.get_state_display())
            for each in requests
            for out in [getattr(each, "assignment", None)]
        ]

    paths, every = ("incident__center", "assignment__resource"), ResourceRequest.objects.order_by("pk")
    joined = described(every.select_related(*paths))
    assert {bool(row[2]) for row in joined} == {True, False}
    with reading(), django_assert_num_queries(5):
        assert described(sharing(every, *paths)) == joined


def test_a_late_page_keeps_its_order(full_office):
    by_number = ResourceRequest.objects.order_by("-number", "pk")
    assert list(sharing(by_number)[5:15]) == list(by_number)[5:15]
    assert list(sharing(by_number)[5000:5010]) == []
