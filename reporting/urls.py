from django.urls import path

from reporting.ics209 import views

urlpatterns = [
    path("incidents/<int:pk>/209/filed/", views.filed, name="ics209-filed"),
    path("incidents/<int:pk>/209/mark/", views.mark, name="ics209-mark"),
    path("209/filings/<int:pk>/take-back/", views.filing_withdraw, name="ics209-filing-withdraw"),
    path("209/marks/<int:pk>/take-back/", views.mark_withdraw, name="ics209-mark-withdraw"),
]
