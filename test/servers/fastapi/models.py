from datetime import date, datetime, timezone
from typing import Any, Dict, List, Optional

from pydantic import condecimal, constr, validator
from sqlmodel import JSON, Column, Field, Relationship, SQLModel

Text = constr(min_length=1, max_length=100)


class ChapterBase(SQLModel):
    heading: Text
    pages: Optional[int] = None


class Chapter(ChapterBase, table=True):
    id: Optional[int] = Field(default=None, primary_key=True)
    book_id: Optional[int] = Field(default=None, foreign_key="book.id")


class ChapterWrite(ChapterBase):
    id: Optional[int] = None


class ChapterPublic(ChapterBase):
    id: int


class BookBase(SQLModel):
    title: Text
    subtitle: Optional[str] = None
    price: Optional[condecimal(max_digits=15, decimal_places=2)] = None
    published_on: Optional[date] = None
    printed_at: Optional[datetime] = None
    topics: List[str] = Field(default=[], sa_column=Column(JSON))
    details: Dict[str, Any] = Field(default={}, sa_column=Column(JSON))

    @validator("printed_at")
    def in_utc(cls, value):
        """SQLite keeps no offset."""
        return value.astimezone(timezone.utc) if value and value.tzinfo else value


class Book(BookBase, table=True):
    id: Optional[int] = Field(default=None, primary_key=True)
    cover: Optional[str] = None
    created_at: datetime = Field(default_factory=datetime.utcnow)
    chapters: List[Chapter] = Relationship(
        sa_relationship_kwargs={"cascade": "all, delete-orphan", "order_by": "Chapter.id"}
    )


class BookCreate(BookBase):
    chapters: List[ChapterWrite] = []


class BookUpdate(BookCreate):
    title: Optional[Text] = None


class BookPublic(BookBase):
    id: int
    cover: Optional[str]
    created_at: datetime
    chapters: List[ChapterPublic]
