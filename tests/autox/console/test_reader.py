"""Browsers share one answer, and scripts get their own."""

import asyncio
from itertools import count

from autox.console import reader


def test_an_answer_is_shared_until_it_is_old_or_an_action_is_taken(monkeypatch):
    numbers, views = count(1), reader.Reader()

    def read(key="chain", shared=True):
        return views.read(key, lambda: next(numbers), shared)

    async def ask():
        monkeypatch.setattr(reader, "_SHARED_FOR_S", 3600)
        assert await asyncio.gather(read(), read(), read()) == [1, 1, 1]
        assert [await read(), await read("queue"), await read(shared=False)] == [1, 2, 3]
        views.forget()
        assert await read() == 4
        monkeypatch.setattr(reader, "_SHARED_FOR_S", -1)
        assert await read() == 5

    asyncio.run(ask())
