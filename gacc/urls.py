from django.contrib import admin
from django.urls import include, path
from django.views.generic import RedirectView

from gacc.views import board, first_run, health, incident, merges, search, shift, wall
from office.views.account import admin_login

admin.site.site_header = admin.site.site_title = "GACC Dispatch admin"
admin.site.index_title = "Reference lists, settings and people"

handler400 = "gacc.body_limits.bad_request"
handler403 = "office.views.errors.forbidden"
handler404 = "office.views.errors.not_found"
handler429 = "office.views.errors.too_many_tries"  # django-allauth's
handler500 = "office.views.errors.server_error"

urlpatterns = [
    path("", board.board, name="board"),
    path("hand-over/", shift.hand_over, name="shift-hand-over"),
    path("wall/", wall.wall, name="wall"),
    path("start/", first_run.first_run, name="first-run"),
    path("search/", search.search, name="search"),
    path("incidents/<int:pk>/", incident.incident_page, name="incident"),
    path("merges/new/", merges.choose, name="incidents-merge"),
    path("merges/<int:pk>/undo/", merges.undo, name="merge-undo"),
    path("", include("preparedness.urls")),
    path("", include("reporting.urls")),
    path("", include("dispatch.urls")),
    path("", include("incidents.urls")),
    path("", include("office.urls")),
    path("accounts/", include("office.signin.urls")),
    # The admin's own forms would go around the rate limits and the second factor.
    path("admin/login/", admin_login),
    path("admin/password_change/", RedirectView.as_view(pattern_name="account_change_password")),
    path("admin/", admin.site.urls),
    path("api/v1/", include("gacc.api.urls")),
    path("healthz", health.healthz, name="healthz"),
]
