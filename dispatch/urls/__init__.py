from dispatch.urls import files, orders, plans, resources

urlpatterns = [*files.urlpatterns, *plans.urlpatterns, *orders.urlpatterns, *resources.urlpatterns]
