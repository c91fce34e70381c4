from django.contrib.auth.models import User
from django.db import transaction
from rest_framework import serializers

from .models import Author, Book, Chapter


class UserSerializer(serializers.ModelSerializer):
    class Meta:
        model = User
        fields = ["id", "username", "first_name"]


class AuthorSerializer(serializers.ModelSerializer):
    class Meta:
        model = Author
        fields = ["id", "name"]


class ChapterSerializer(serializers.ModelSerializer):
    id = serializers.IntegerField(required=False)

    class Meta:
        model = Chapter
        fields = ["id", "heading", "pages"]


class BookSerializer(serializers.HyperlinkedModelSerializer):
    topics = serializers.ListField(child=serializers.CharField(), required=False)
    chapters = ChapterSerializer(many=True, required=False)

    class Meta:
        model = Book
        fields = [
            "id",
            "title",
            "subtitle",
            "price",
            "published_on",
            "printed_at",
            "topics",
            "details",
            "cover",
            "author",
            "chapters",
            "created_at",
        ]

    @transaction.atomic
    def create(self, validated_data):
        chapters = validated_data.pop("chapters", [])
        book = super().create(validated_data)
        self.replace_chapters(book, chapters)
        return book

    @transaction.atomic
    def update(self, book, validated_data):
        if "chapters" in validated_data:
            self.replace_chapters(book, validated_data.pop("chapters"))
        return super().update(book, validated_data)

    def replace_chapters(self, book, rows):
        book.chapters.exclude(id__in=[row["id"] for row in rows if "id" in row]).delete()
        for row in rows:
            book.chapters.update_or_create(id=row.pop("id", None), defaults=row)
