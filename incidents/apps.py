from django.apps import AppConfig
from django.db.models.signals import post_migrate

from incidents.text_index import ensure_text_index


class IncidentsConfig(AppConfig):
    name = "incidents"

    def ready(self) -> None:
        post_migrate.connect(ensure_text_index, sender=self)
