from fastapi import FastAPI
from sqlmodel import SQLModel

import books
import streams

app = FastAPI(title="Library")
app.include_router(books.router)
app.include_router(streams.router)


@app.on_event("startup")
def create_tables():
    (books.DATA_DIR / "media").mkdir()
    SQLModel.metadata.create_all(books.engine)
