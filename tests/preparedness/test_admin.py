import pytest

from preparedness.models import LevelSettings, StepDownRule, WorksheetSettings
from tests.forms import resend
from tests.helpers import words


@pytest.fixture
def edit(pages, admin):
    """Saves a record's admin form as it is shown, but for the changes."""
    page = pages(admin)

    def save(record, **changes):
        address = f"/admin/{record._meta.app_label}/{record._meta.model_name}/{record.pk}/change/"
        return resend(page, address, changes)

    return save


@pytest.mark.parametrize("emptied", ["", "{}"])
def test_an_emptied_list_is_saved_as_an_empty_list(edit, emptied):
    assert edit(StepDownRule.objects.first(), conditions=emptied).status_code == 302
    assert edit(WorksheetSettings.current(), event_categories=emptied).status_code == 302
    assert StepDownRule.objects.first().conditions == WorksheetSettings.current().event_categories == []


def test_a_setting_that_would_fail_in_silence_is_refused(edit):
    assert "no type CR11" in words(edit(WorksheetSettings.current(), crew_types="CR1, cr11"))
    assert "rising" in words(edit(WorksheetSettings.current(), levels_from="[36, 56, 50, 121]"))
    assert "not an email address" in words(
        edit(LevelSettings.current(), addresses="a@example.org; b@example.org")
    )
