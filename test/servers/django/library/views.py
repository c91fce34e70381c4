from rest_framework import generics, pagination, permissions, viewsets

from .models import Author, Book
from .serializers import AuthorSerializer, BookSerializer, UserSerializer


class AuthorViewSet(viewsets.ModelViewSet):
    queryset = Author.objects.all()
    serializer_class = AuthorSerializer


class Books:
    queryset = Book.objects.all()
    serializer_class = BookSerializer
    filterset_fields = {"id": ["in"], "title": ["exact"], "published_on": ["gt"]}


class BookViewSet(Books, viewsets.ModelViewSet):
    pass


class BooksByOffset(Books, generics.ListAPIView):
    pagination_class = pagination.LimitOffsetPagination


class IdCursorPagination(pagination.CursorPagination):
    ordering = "id"


class BooksByCursor(Books, generics.ListAPIView):
    pagination_class = IdCursorPagination


class Me(generics.RetrieveUpdateAPIView):
    serializer_class = UserSerializer
    permission_classes = [permissions.IsAuthenticated]

    def get_object(self):
        return self.request.user
