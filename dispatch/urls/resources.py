from django.urls import path

from dispatch.views import drawdown, papers, resources, rosters, status_checks

urlpatterns = [
    path("resources/", resources.status_board, name="resources"),
    path("resources/new/", resources.add, name="resource-new"),
    path("resources/catalog/", resources.catalog, name="resource-catalog"),
    path("resources/check/", status_checks.status_checks, name="status-checks"),
    path("resources/check/<slug:code>/", status_checks.status_check, name="status-check"),
    path("resources/<int:pk>/", resources.resource_page, name="resource"),
    path("resources/<int:pk>/edit/", resources.edit, name="resource-edit"),
    path("resources/<int:pk>/status/", resources.availability, name="resource-status"),
    path("resources/<int:pk>/move/", resources.move, name="resource-move"),
    path("resources/<int:pk>/reserve/", resources.reserve, name="resource-reserve"),
    path("resources/<int:pk>/history/", resources.history, name="resource-history"),
    path("resources/<int:pk>/manifest.pdf", papers.manifest, name="resource-manifest"),
    path("resources/<int:pk>/roster/", rosters.add, name="roster-add"),
    path("roster/<int:pk>/", rosters.edit, name="roster-edit"),
    path("roster/<int:pk>/remove/", rosters.remove, name="roster-remove"),
    path("drawdown/", drawdown.drawdown_page, name="drawdown"),
    path("drawdown/local/", drawdown.local_drawdown, name="drawdown-local"),
]
