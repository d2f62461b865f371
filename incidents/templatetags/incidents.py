from django import template

from incidents.models import Incident

register = template.Library()
register.filter("status_at", Incident.status_at)
