"""What asyncio calls. It asks for a subclass of its own, which a compiled class cannot be."""

import asyncio

_CALLED = ("connection_made", "get_buffer", "buffer_updated", "eof_received", "connection_lost")


class Protocol(asyncio.BufferedProtocol):
    def __init__(self, connection: object) -> None:
        for name in (*_CALLED, "pause_writing", "resume_writing"):
            setattr(self, name, getattr(connection, name))
