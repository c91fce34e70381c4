from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView
from rest_framework.routers import DefaultRouter

from library import views

router = DefaultRouter()
router.register("authors", views.AuthorViewSet)
router.register("books", views.BookViewSet)

urlpatterns = [
    path("api/", include(router.urls)),
    path("api/books-by-offset/", views.BooksByOffset.as_view()),
    path("api/books-by-cursor/", views.BooksByCursor.as_view()),
    path("api/me/", views.Me.as_view()),
    path("api/schema/", SpectacularAPIView.as_view()),
    path("api-auth/", include("rest_framework.urls")),
]
