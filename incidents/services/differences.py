"""Deciding between a value set here and what an import says."""

from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import ImportDifference, Incident
from incidents.selectors.sources import label_of, ours_in_words
from incidents.services import records
from incidents.services.complex_links import link_members
from incidents.services.derived import put_out_with_parents, total_complexes
from incidents.services.editing import follow_changes
from incidents.services.guards import refuse_forbidden
from office.data.writing import require, write
from office.models import User
from office.rules.roles import Action
from office.rules.text import quoted

# A new value at the source replaces the row, so nobody can take a value that they have not seen.
SETTLED = "This difference is settled already, or the source has changed its value since. Look again."


def keep_ours(*, by: User | None, difference_id: int) -> ImportDifference:
    with write():
        difference, incident = _waiting(difference_id, by=by)
        difference.ours_kept_at = timezone.now()
        difference.save()
        ours = quoted(ours_in_words(incident, difference.field))
        text = f"{label_of(difference.field)}: kept {ours} over the import's {quoted(difference.imported_value)}."
        records.log(incident, text, by=by)
    return difference


def take_imported(*, by: User | None, difference_id: int) -> Incident:
    """The field takes the source's value, and follows the source again."""
    with write():
        difference, incident = _waiting(difference_id, by=by)
        before = records.fresh(incident.pk)
        fields = [
            field for field in Incident._meta.concrete_fields if field.attname in difference.imported_columns
        ]
        for field in fields:
            setattr(incident, field.attname, field.to_python(difference.imported_columns[field.attname]))
        names = [field.name for field in fields]
        changes = {
            name: getattr(incident, name)
            for name in names
            if getattr(incident, name) != getattr(before, name)
        }
        refuse_forbidden(before, changes)
        follow_changes(incident, before, changes, at=timezone.now(), by=by)
        released = {difference.field, *names}
        incident.local_fields = {
            name: who for name, who in incident.local_fields.items() if name not in released
        }
        text = f"{label_of(difference.field)}: took the import's {quoted(difference.imported_value)}"
        records.store(incident, by=by, reason=text)
        records.log(incident, f"{text}. It follows the source again.", by=by)
        difference.delete()
        if difference.field == "complex":
            link_members(by=by, reason=text)
            total_complexes(by=by, is_regrouped=True)
        put_out_with_parents(by=by)
        return records.fresh(incident.pk)


def _waiting(difference_id: int, *, by: User | None) -> tuple[ImportDifference, Incident]:
    if not (difference := ImportDifference.objects.filter(pk=difference_id).first()):
        raise ValidationError(SETTLED)
    incident = records.fresh(difference.incident_id)
    require(by, Action.REVIEW_RECORDS, incident.center)
    return difference, incident
