from django.urls import path

from dispatch.views import files

urlpatterns = [
    path("resources/import/", files.upload, name="resource-import"),
    path("resources/import/<uuid:key>/", files.upload_page, name="resource-upload"),
    path("resources/import/<uuid:key>/problems.csv", files.problems, name="resource-upload-problems"),
    path("resources/template.<slug:file_format>", files.template, name="resources-template"),
    path("resources/export.<slug:file_format>", files.export, name="resources-export"),
]
