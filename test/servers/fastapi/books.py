import os
import shutil
from datetime import date
from pathlib import Path
from typing import List, Optional

from fastapi import APIRouter, Depends, File, Form, HTTPException, Query, UploadFile
from fastapi.exceptions import RequestValidationError
from pydantic import Json, ValidationError
from sqlmodel import Session, create_engine, select

from models import Book, BookCreate, BookPublic, BookUpdate, Chapter

DATA_DIR = Path(os.environ["DATA_DIR"])
engine = create_engine(f"sqlite:///{DATA_DIR}/db.sqlite3", connect_args={"check_same_thread": False})
router = APIRouter(prefix="/books", tags=["books"])


def get_session():
    with Session(engine) as session:
        yield session


def get_book(book_id: int, session: Session = Depends(get_session)):
    book = session.get(Book, book_id)
    if not book:
        raise HTTPException(status_code=404, detail="Book not found")
    return book


def get_form(
    title: Optional[str] = Form(None),
    subtitle: Optional[str] = Form(None),
    price: Optional[str] = Form(None),
    published_on: Optional[date] = Form(None),
    topics: Optional[List[str]] = Form(None),
    details: Optional[Json] = Form(None),
    chapters: Optional[Json] = Form(None),
):
    """A form has no nesting, so nested data comes as JSON text."""
    return {name: value for name, value in locals().items() if value is not None}


def parse(model, form):
    try:
        return model.parse_obj(form)
    except ValidationError as error:
        raise RequestValidationError(error.raw_errors)


def store(session, book, data, cover=None):
    values = data.dict(exclude_unset=True)
    if "chapters" in values:
        known = {chapter.id: chapter for chapter in book.chapters}
        book.chapters = [assign(known.get(row.pop("id", None)) or Chapter(), row) for row in values.pop("chapters")]
    if cover:
        book.cover = Path(cover.filename).name
        with open(DATA_DIR / "media" / book.cover, "wb") as file:
            shutil.copyfileobj(cover.file, file)
    session.add(assign(book, values))
    session.commit()
    session.refresh(book)
    return book


def assign(row, values):
    for name, value in values.items():
        setattr(row, name, value)
    return row


@router.get("/", response_model=List[BookPublic])
def read_books(
    offset: int = 0,
    limit: int = Query(default=3, le=100),
    ids: Optional[List[int]] = Query(None),
    title: Optional[str] = None,
    published_after: Optional[date] = None,
    session: Session = Depends(get_session),
):
    query = select(Book).order_by(Book.id)
    if ids is not None:
        query = query.where(Book.id.in_(ids))
    if title is not None:
        query = query.where(Book.title == title)
    if published_after is not None:
        query = query.where(Book.published_on > published_after)
    return session.exec(query.offset(offset).limit(limit)).all()


@router.post("/", response_model=BookPublic, status_code=201)
def create_book(data: BookCreate, session: Session = Depends(get_session)):
    return store(session, Book(), data)


@router.get("/{book_id}", response_model=BookPublic)
def read_book(book: Book = Depends(get_book)):
    return book


@router.patch("/{book_id}", response_model=BookPublic)
def update_book(data: BookUpdate, book: Book = Depends(get_book), session: Session = Depends(get_session)):
    return store(session, book, data)


@router.put("/{book_id}", response_model=BookPublic)
def replace_book(data: BookCreate, book: Book = Depends(get_book), session: Session = Depends(get_session)):
    return store(session, book, BookCreate(**data.dict()))


@router.delete("/{book_id}")
def delete_book(book: Book = Depends(get_book), session: Session = Depends(get_session)):
    session.delete(book)
    session.commit()
    return {"ok": True}


# A route reads either JSON or a form, so a book with a file has routes of its own.
@router.post("/form", response_model=BookPublic, status_code=201)
def create_book_from_form(
    form: dict = Depends(get_form),
    cover: Optional[UploadFile] = File(None),
    session: Session = Depends(get_session),
):
    return store(session, Book(), parse(BookCreate, form), cover)


@router.patch("/{book_id}/form", response_model=BookPublic)
def update_book_from_form(
    form: dict = Depends(get_form),
    cover: Optional[UploadFile] = File(None),
    book: Book = Depends(get_book),
    session: Session = Depends(get_session),
):
    return store(session, book, parse(BookUpdate, form), cover)
