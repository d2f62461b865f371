"""Signing in: what we add to django-allauth. See docs/sign-in.md."""

ACCESS_ENDED = "Your access to this office has ended. An admin can extend it."
