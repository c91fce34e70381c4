import asyncio
import json
from typing import Optional

from fastapi import APIRouter
from fastapi.responses import StreamingResponse
from pydantic import BaseModel

router = APIRouter(prefix="/readings", tags=["readings"])
open_streams = 0
words_sent = 0


class Reading(BaseModel):
    text: str
    times: int = 1
    pause_seconds: float = 0
    # Breaks the connection after this many words, as a crash would.
    fail_after: Optional[int] = None


async def words_of(reading: Reading):
    global open_streams, words_sent
    open_streams += 1
    try:
        for index, word in enumerate(reading.text.split() * reading.times):
            if index == reading.fail_after:
                raise RuntimeError("The reader has gone")
            words_sent += 1
            yield json.dumps({"word_index": index, "word": word}, ensure_ascii=False)
            await asyncio.sleep(reading.pause_seconds)
    finally:
        open_streams -= 1


@router.post("/sse", response_class=StreamingResponse, responses={200: {"content": {"text/event-stream": {}}}})
def read_as_events(reading: Reading):
    async def events():
        async for word in words_of(reading):
            yield f"data: {word}\n\n"
        yield "data: [DONE]\n\n"

    return StreamingResponse(events(), media_type="text/event-stream")


@router.post("/ndjson", response_class=StreamingResponse, responses={200: {"content": {"application/x-ndjson": {}}}})
def read_as_lines(reading: Reading):
    return StreamingResponse((f"{word}\n" async for word in words_of(reading)), media_type="application/x-ndjson")


@router.get("/open")
def count_open_streams() -> int:
    return open_streams


@router.get("/sent")
def count_words_sent() -> int:
    return words_sent


@router.get("/count", include_in_schema=False)
def count_up(total: int, as_events: bool = False):
    """Many items, quickly: a hundred in each write."""
    frame = 'data: {"word_index": %d, "word": "silk"}\n\n' if as_events else '{"word_index": %d, "word": "silk"}\n'

    async def batches():
        for first in range(0, total, 100):
            yield "".join(frame % index for index in range(first, min(first + 100, total)))

    return StreamingResponse(batches(), media_type="text/event-stream" if as_events else "application/x-ndjson")
