import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.access.signing_in import app_code, providers_from
from tests.helpers import PASSWORD, person
from tests.oidc_server import running_provider

pytestmark = pytest.mark.browser


@pytest.fixture
def provider(settings):
    with running_provider() as provider:
        settings.SOCIALACCOUNT_PROVIDERS = providers_from(provider.issuer)
        yield provider


def test_a_person_turns_on_two_factor_and_signs_in_through_the_provider(
    browser, live_server, office, provider
):
    night = person("dispatcher", "UT-NUC", username="night", email="night@example.org")
    with browser.new_context(base_url=live_server.url) as context:
        blocked = []
        context.on("console", lambda line: "Content Security" in line.text and blocked.append(line.text))
        page = context.new_page()

        def through_the_provider():
            page.goto("/account/")
            page.get_by_role("button", name="Sign in with your agency account").click()

        def send(label, text):
            page.get_by_label(label).fill(text)
            page.keyboard.press("Enter")

        through_the_provider()
        page.get_by_role("link", name="Two-factor sign-in: off").click()
        page.get_by_role("link", name="Turn it on").click()
        send("Password", PASSWORD)
        secret = page.locator("code").inner_text()
        assert [each["id"] for each in Axe().run(page).response["violations"]] == []
        send("Authenticator code", app_code(secret))
        expect(page.get_by_role("listitem")).to_have_count(10)
        assert night.history.first().history_change_reason == "Two-factor sign-in turned on"

        context.clear_cookies()
        through_the_provider()
        send("Code", app_code(secret))
        expect(page).to_have_url(re.compile("/account/$"))
        assert blocked == []

        # So the silence above means something: a breach is blocked, and is reported in these words.
        with page.expect_console_message(lambda line: "Content Security" in line.text):
            page.evaluate(
                "document.body.append(Object.assign(document.createElement('script'), {text: 'ran = 1'}))"
            )
        assert page.evaluate("window.ran") is None
