from allauth.account.decorators import secure_admin_login
from django.contrib import admin
from django.urls import include, path
from django.views.generic import RedirectView

from gacc.views import board, health, incident, merges, search

admin.site.site_header = admin.site.site_title = "GACC Dispatch admin"
admin.site.index_title = "Reference lists, settings and people"
# The admin's own sign-in page would go around the rate limits and the second factor.
admin.site.login = secure_admin_login(admin.site.login)  # type: ignore[method-assign]

handler400 = "gacc.body_limits.bad_request"
handler403 = "office.views.errors.forbidden"
handler404 = "office.views.errors.not_found"
handler500 = "office.views.errors.server_error"

urlpatterns = [
    path("", board.board, name="board"),
    path("search/", search.search, name="search"),
    path("incidents/<int:pk>/", incident.incident_page, name="incident"),
    path("merges/new/", merges.choose, name="incidents-merge"),
    path("merges/<int:pk>/undo/", merges.undo, name="merge-undo"),
    path("", include("preparedness.urls")),
    path("", include("reporting.urls")),
    path("", include("dispatch.urls")),
    path("", include("incidents.urls")),
    path("", include("office.urls")),
    path("accounts/email/", RedirectView.as_view(pattern_name="account")),  # an admin keeps addresses
    path("accounts/", include("allauth.urls")),
    path("admin/", admin.site.urls),
    path("api/v1/", include("gacc.api.urls")),
    path("healthz", health.healthz, name="healthz"),
]
