from rest_framework.pagination import PageNumberPagination

from office.web import paging


class Pages(PageNumberPagination):
    django_paginator_class = paging.Pages
    page_size = paging.ROWS_ON_A_PAGE
    page_size_query_param = "page_size"
    max_page_size = 1000
