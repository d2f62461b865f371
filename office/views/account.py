from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from office.forms import TokenForm
from office.services.people import issue_token, revoke_token
from office.views.pages import Request, posted, tell


@never_cache
def account(request: Request) -> HttpResponse:
    form = TokenForm(posted(request))
    # The token is shown in this answer alone: a redirect or a kept answer would have to store it.
    token, submission = None, request.POST.get("submission")
    if form.is_valid() and (submission is None or submission != request.session.get("token_submission")):
        request.session["token_submission"] = submission  # so that a reload makes no second one
        token = issue_token(by=request.user, user=request.user, **form.cleaned_data)
    context = {"form": form, "new_token": token, "tokens": request.user.tokens.filter(revoked_at=None)}
    return render(request, "office/account.html", context)


@require_POST
def token_revoke(request: Request, pk: int) -> HttpResponse:
    token = get_object_or_404(request.user.tokens, pk=pk)
    revoke_token(by=request.user, token=token)
    tell(request, f"The token {token} no longer works.")
    return redirect("account")
