from django.urls import path

from incidents.views import actions, editing, entry, imports, listing

urlpatterns = [
    path("incidents/", listing.incident_list, name="incidents"),
    path("incidents/export.<slug:file_format>", listing.incident_export, name="incidents-export"),
    path("incidents/new/", entry.new_incident, name="incident-new"),
    path("incidents/hints/", entry.hints, name="incident-hints"),
    path("incidents/<int:pk>/edit/", editing.edit, {"part": editing.WHOLE}, name="incident-edit"),
    path("incidents/<int:pk>/size/", editing.edit, {"part": editing.SIZE}, name="incident-size"),
    path("incidents/<int:pk>/stages/", editing.edit, {"part": editing.STAGES}, name="incident-stages"),
    path("incidents/<int:pk>/command/", editing.edit, {"part": editing.COMMAND}, name="incident-command"),
    path("incidents/<int:pk>/fuel/", editing.edit, {"part": editing.FUEL}, name="incident-fuel"),
    path("incidents/<int:pk>/share/", actions.share, name="incident-share"),
    path("incidents/<int:pk>/team/", actions.team, name="incident-team"),
    path("incidents/<int:pk>/log/", actions.log_add, name="incident-log"),
    path("incidents/<int:pk>/void/", actions.void, name="incident-void"),
    path("incidents/<int:pk>/restore/", actions.restore, name="incident-restore"),
    path("incidents/<int:pk>/history/", listing.history, name="incident-history"),
    path("log/<int:pk>/strike/", actions.log_strike, name="log-strike"),
    path("imports/", imports.upload, name="imports"),
    path("imports/<int:pk>/", imports.job_page, name="import"),
    path("imports/<int:pk>/confirm/", imports.confirm, name="import-confirm"),
    path("imports/<int:pk>/problems.csv", imports.problems_csv, name="import-problems"),
]
