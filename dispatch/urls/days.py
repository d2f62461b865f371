from django.urls import path

from dispatch.views import days, extensions, glide, shifts, teams

urlpatterns = [
    path("assignments/", glide.glide_page, name="assignments"),
    path("assignments/glide-path.<slug:file_format>", glide.download, name="glide-download"),
    path("assignments/days-off/", days.days_off, name="days-off"),
    path("assignments/calculator/", days.calculator, name="assignment-calculator"),
    path("assignments/<int:pk>/", days.days_page, name="assignment"),
    path("assignments/<int:pk>/dates/", days.correct, name="assignment-dates"),
    path("assignments/<int:pk>/replace/", days.replace, name="assignment-replace"),
    path("assignments/<int:pk>/extend/", extensions.ask, name="assignment-extend"),
    path("assignments/<int:pk>/transfer-command/", teams.transfer, name="assignment-transfer"),
    path("assignments/<int:pk>/undo-transfer/", teams.undo_transfer, name="assignment-undo-transfer"),
    path("assignments/<int:pk>/nmac-request/", teams.nmac_request, name="assignment-nmac"),
    path("roster/<int:pk>/first-day/", days.own_first_day, name="roster-first-day"),
    path("extensions/", extensions.extension_list, name="extensions"),
    path("extensions/directions/", extensions.directions, name="extension-directions"),
    path("extensions/<int:pk>/", extensions.extension_page, name="extension"),
    path("extensions/<int:pk>/form.pdf", extensions.printed, name="extension-pdf"),
    path("extensions/<int:pk>/edit/", extensions.edit, name="extension-edit"),
    path("extensions/<int:pk>/withdraw/", extensions.withdraw, name="extension-withdraw"),
    path("extensions/<int:pk>/answer/<slug:step>/", extensions.answer, name="extension-answer"),
    path("teams/", teams.teams, name="teams"),
    path("teams/<slug:code>/", teams.set_rotation, name="rotation-set"),
    path("shifts/", shifts.shift_list, name="shifts"),
    path("shifts/export.<slug:file_format>", shifts.export, name="shifts-export"),
    path("shifts/new/", shifts.choose, name="shift-choose"),
    path("shifts/new/<int:pk>/", shifts.record, name="shift-new"),
    path("shifts/<int:pk>/edit/", shifts.edit, name="shift-edit"),
    path("shifts/<int:pk>/justify/", shifts.justify, name="shift-justify"),
    path("shifts/<int:pk>/remove/", shifts.remove, name="shift-remove"),
]
