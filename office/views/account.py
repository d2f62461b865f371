from allauth.mfa.utils import is_mfa_enabled
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from office.forms.account import TokenForm
from office.services.people import issue_token, revoke_token
from office.views.pages import Request, posted, tell

REVOKED_SHOWN = 5


@never_cache
def account(request: Request) -> HttpResponse:
    form = TokenForm(posted(request))
    # The token is shown in this answer alone: a redirect or a kept answer would have to store it.
    token, submission = None, request.POST.get("submission")
    if form.is_valid() and (submission is None or submission != request.session.get("token_submission")):
        request.session["token_submission"] = submission  # so that a reload makes no second one
        token = issue_token(by=request.user, user=request.user, **form.cleaned_data)
    context = {
        "form": form,
        "new_token": token,
        "tokens": request.user.tokens.filter(revoked_at=None),
        "revoked": request.user.tokens.exclude(revoked_at=None).order_by("-revoked_at")[:REVOKED_SHOWN],
        "has_second_factor": is_mfa_enabled(request.user),
    }
    return render(request, "office/account.html", context)


@require_POST
def token_revoke(request: Request, pk: int) -> HttpResponse:
    token = get_object_or_404(request.user.tokens, pk=pk)
    revoke_token(by=request.user, token=token)
    tell(request, f"The token {token} no longer works.")
    return redirect("account")


def admin_login(request: Request) -> HttpResponse:
    """Where the admin sends those whom it does not know as staff. A stranger has been sent to sign in by now."""
    if not request.user.is_staff:
        raise PermissionDenied
    onward = request.GET.get("next", "")
    return HttpResponseRedirect(onward if onward.startswith("/admin/") else "/admin/")
