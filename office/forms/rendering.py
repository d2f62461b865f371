"""Fields are drawn by Jinja, as all that a page repeats is."""

from typing import Any

from django.forms.renderers import TemplatesSetting

from office.web.drawing import jinja

_IN_JINJA = {
    "parts/field.jinja": "parts/field.jinja",
    "django/forms/widgets/select.html": "widgets/select.jinja",
    "django/forms/widgets/textarea.html": "widgets/textarea.jinja",
    **{
        f"django/forms/widgets/{name}.html": "widgets/input.jinja"
        for name in ("checkbox", "hidden", "number", "text")
    },
}


class DeskRenderer(TemplatesSetting):
    field_template_name = "parts/field.jinja"

    def get_template(self, template_name: str) -> Any:
        if template_name in _IN_JINJA:
            return jinja().get_template(_IN_JINJA[template_name])
        return super().get_template(template_name)
