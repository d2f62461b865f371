from django import template

from incidents.models import Incident
from incidents.selectors.sources import label_of, ours_in_words

register = template.Library()
register.filter("status_at", Incident.status_at)
register.filter("label_of", label_of)
register.filter("in_words", ours_in_words)
