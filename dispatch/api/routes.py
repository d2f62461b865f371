"""This app's routes, by their first word."""

from typing import Any

from dispatch.api import (
    assignments,
    extensions,
    glide,
    loans,
    neighborhood,
    requests,
    resources,
    rotations,
    run_cards,
    shifts,
    surge,
)

VIEWSETS: dict[str, Any] = {
    "resources": resources.ResourceViewSet,
    "resource-types": resources.ResourceTypeViewSet,
    "rosters": resources.RosterViewSet,
    "status-checks": resources.StatusCheckViewSet,
    "requests": requests.RequestViewSet,
    "assignments": assignments.AssignmentViewSet,
    "glide-path": glide.GlideViewSet,
    "extensions": extensions.ExtensionViewSet,
    "rotations": rotations.RotationViewSet,
    "shifts": shifts.ShiftViewSet,
    "travel-legs": assignments.TravelViewSet,
    "notices": assignments.NoticeViewSet,
    "withdrawals": neighborhood.WithdrawalViewSet,
    "border-agreements": neighborhood.AgreementViewSet,
    "special-routes": neighborhood.RouteViewSet,
    "drawdown": neighborhood.DrawdownViewSet,
    "local-drawdown": neighborhood.LocalDrawdownViewSet,
    "response-zones": run_cards.ZoneViewSet,
    "run-cards": run_cards.CardViewSet,
    "run-card-sendings": run_cards.SendingViewSet,
    "loans": loans.LoanViewSet,
    "surge-packages": surge.PackageViewSet,
}
