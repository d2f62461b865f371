from rest_framework.authentication import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from office.data.loading import rows_with
from office.data.reading import share
from office.models import ApiToken, User
from office.rules.roles import Action
from office.services.people import token_digest
from office.signin import ACCESS_ENDED


class HashedTokenAuthentication(TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        found = share(rows_with(ApiToken, "digest", [token_digest(key)]), "user")
        token = next((each for each in found if not each.revoked_at), None)
        if token is None:
            raise AuthenticationFailed("This token is unknown or was revoked.")
        if not token.user.has_access():
            raise AuthenticationFailed(ACCESS_ENDED)
        return token.user, token


class MayRead(BasePermission):
    """Lets in everyone who may read. Each service checks its own write."""

    def has_permission(self, request: Request, view: object) -> bool:
        return isinstance(request.user, User) and request.user.may(Action.READ)
