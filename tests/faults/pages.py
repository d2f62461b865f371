import re

from tests.helpers import PASSWORD


def send_form(browser, address, **typed):
    """Open a form and send it with its hidden fields. It must be accepted."""
    inputs = re.findall(r'<input type="hidden" name="([^"]+)" value="([^"]*)"', browser.get(address).text)
    answer = browser.post(address, data=dict(inputs) | typed)
    assert answer.status_code == 302, re.findall(
        r'class="[^"]*(?:error|invalid-f|danger)[^>]*>(.+)', answer.text
    )
    return answer


def sign_in(browser):
    return send_form(browser, "/accounts/login/", login="night", password=PASSWORD)
