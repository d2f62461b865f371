"""Released migrations use these, so what they make must never change."""

from django.db import migrations


class Reword(migrations.SeparateDatabaseAndState):
    """Changes that no table shows, such as labels, help and validators, in one step.

    After each operation Django builds the class of every related model again, which took most of a first start.
    """

    def __init__(self, state_operations):
        super().__init__(state_operations=state_operations)

    def state_forwards(self, app_label, state):
        vars(state).pop("apps", None)  # built again when next needed
        super().state_forwards(app_label, state)

    def describe(self):
        return "Change what no table shows"


class CreateTables(Reword):
    """An app's first tables, in one step."""

    def database_forwards(self, app_label, schema_editor, from_state, to_state):
        for model in to_state.apps.get_app_config(app_label).get_models():
            schema_editor.create_model(model)

    def database_backwards(self, app_label, schema_editor, from_state, to_state):
        for model in from_state.apps.get_app_config(app_label).get_models():
            schema_editor.delete_model(model)

    def describe(self):
        return "Create the first tables"
