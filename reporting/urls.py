from django.urls import path
from django.views.generic import RedirectView

from reporting.briefings import views as briefings
from reporting.ics209.views import drafts, filings, needs, reports
from reporting.priorities.views import priorities
from reporting.sit.views import filing as sit_filing
from reporting.sit.views import reports as sit_reports
from reporting.sit.views.hand_over import hand_over as sit_hand_over
from reporting.sit.views.overview import overview as sit_overview

urlpatterns = [
    path("reports/", RedirectView.as_view(pattern_name="ics209-reports")),
    path("209/", reports.report_list, name="ics209-reports"),
    path("209/export.<slug:file_format>", reports.export, name="ics209-export"),
    path("209/<int:pk>/", reports.report_page, name="ics209-report"),
    path("209/<int:pk>/pdf/", reports.pdf, name="ics209-pdf"),
    path("209/<int:pk>/hand-over/", reports.hand_over, name="ics209-hand-over"),
    path("209/<int:pk>/order/", needs.order, name="ics209-need"),
    path("209/<int:pk>/correct/", reports.correct, name="ics209-correct"),
    path("209/<int:pk>/discard/", drafts.discard, name="ics209-discard"),
    path("209/filings/<int:pk>/take-back/", filings.filing_withdraw, name="ics209-filing-withdraw"),
    path("209/marks/<int:pk>/take-back/", filings.mark_withdraw, name="ics209-mark-withdraw"),
    path("incidents/<int:pk>/209/", drafts.draft_page, name="ics209-draft"),
    path("incidents/<int:pk>/209/typing/", drafts.save_typing, name="ics209-typing"),
    path("incidents/<int:pk>/209/verify/", drafts.verify, name="ics209-verify"),
    path("incidents/<int:pk>/209/pdf/", drafts.draft_pdf, name="ics209-draft-pdf"),
    path("incidents/<int:pk>/209/series/", reports.series, name="ics209-series"),
    path("incidents/<int:pk>/209/filed/", filings.filed, name="ics209-filed"),
    path("incidents/<int:pk>/209/mark/", filings.mark, name="ics209-mark"),
    path("sit/", sit_overview, name="sit-overview"),
    path("sit/export.<slug:file_format>", sit_reports.export, name="sit-export"),
    path("sit/fires/", sit_reports.fires, name="sit-fires"),
    path("sit/frequency/", sit_filing.frequency, name="sit-frequency"),
    path("sit/plans/<int:pk>/", sit_filing.plan_change, name="sit-plan-change"),
    path("sit/<int:pk>/", sit_reports.report_page, name="sit-report"),
    path("sit/<int:pk>/hand-over/", sit_hand_over, name="sit-hand-over"),
    path("sit/<slug:code>/", sit_filing.sheet_page, name="sit-sheet"),
    path("sit/<slug:code>/plan/", sit_filing.plan, name="sit-plan"),
    path("sit/<slug:code>/quiet/<slug:day>/", sit_filing.quiet_day, name="sit-quiet"),
    path("priorities/", priorities, name="priorities"),
    path("briefings/", briefings.briefings, name="briefings"),
    path("briefings/<int:pk>/", briefings.archived, name="briefing"),
    path("briefings/<int:pk>/pdf/", briefings.archived_pdf, name="briefing-pdf"),
    path("briefings/<slug:product>/", briefings.preview, name="briefing-preview"),
    path("briefings/<slug:product>/pdf/", briefings.preview_pdf, name="briefing-preview-pdf"),
    path("briefings/<slug:product>/issue/", briefings.issue, name="briefing-issue"),
]
