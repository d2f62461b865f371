from django.apps import AppConfig
from django.db.models.signals import post_migrate


class IncidentsConfig(AppConfig):
    name = "incidents"

    def ready(self) -> None:
        from incidents.text_index import ensure_text_index  # it needs the models

        post_migrate.connect(ensure_text_index, sender=self)
