from dispatch.urls import days, files, orders, plans, resources

urlpatterns = [
    *days.urlpatterns,
    *files.urlpatterns,
    *plans.urlpatterns,
    *orders.urlpatterns,
    *resources.urlpatterns,
]
