from django import template

from incidents.models import Incident
from incidents.selectors.incidents import may_edit
from incidents.selectors.sources import label_of, ours_in_words

register = template.Library()
register.filter("status_at", Incident.status_at)
register.filter("may_edit", may_edit)
register.filter("label_of", label_of)
register.filter("in_words", ours_in_words)
