from django.urls import path

from dispatch.views import loans, run_cards, surge

urlpatterns = [
    path("run-cards/", run_cards.run_cards, name="run-cards"),
    path("run-cards/zones/new/", run_cards.edit_zone, name="zone-new"),
    path("run-cards/zones/<int:pk>/", run_cards.edit_zone, name="zone-edit"),
    path("run-cards/zones/<int:pk>/history/", run_cards.history, name="zone-history"),
    path("run-cards/zones/<int:pk>/<int:level>/", run_cards.edit_card, name="run-card-edit"),
    path("incidents/<int:pk>/run-card/", run_cards.send, name="incident-run-card"),
    path("incidents/<int:pk>/run-card/proposal/", run_cards.proposal, name="incident-run-card-proposal"),
    path("lend-lease/", loans.loan_list, name="loans"),
    path("lend-lease/new/", loans.lend, name="loan-new"),
    path("lend-lease/sheet.<str:file_format>", loans.sheet, name="loan-sheet"),
    path("lend-lease/<int:pk>/", loans.loan_page, name="loan"),
    path("lend-lease/<int:pk>/edit/", loans.edit, name="loan-edit"),
    path("lend-lease/<int:pk>/validate/", loans.validate, name="loan-validate"),
    path("lend-lease/<int:pk>/end/", loans.end, name="loan-end"),
    path("surge-packages/", surge.package_list, name="surge-packages"),
    path("surge-packages/new/", surge.edit, name="surge-new"),
    path("surge-packages/<int:pk>/", surge.package_page, name="surge-package"),
    path("surge-packages/<int:pk>/edit/", surge.edit, name="surge-edit"),
    path("surge-packages/<int:pk>/move/", surge.move, name="surge-move"),
    path("surge-packages/<int:pk>/release/", surge.release, name="surge-release"),
]
