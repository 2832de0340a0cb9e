"""The process behind the live view: it is sent a sketch, reads it, and answers with small pictures of the solid.

A thread would share the interpreter with the pen, so this is a process, and one of low priority. A message in
either direction is the lengths of a JSON object and of some bytes, and then those two.
"""

import json
import os
import struct
import sys
import threading
from dataclasses import replace
from io import BytesIO
from math import radians
from queue import SimpleQueue
from typing import IO, Any

from PIL import Image

from app.document import solids
from app.document.document import Document
from app.document.packing import unpack
from core2d.errors import InkformError
from core2d.strokes.stroke import Sketch
from render.orbit import Pose
from render.pictures import turning
from render.styles import STYLES

_LENGTHS = struct.Struct("<QQ")
FRAMES = 18
"""Pictures in a whole turn, one below the other."""
_FIRST_TURN = radians(20)  # far enough from the sketch's own view to show that it is a solid


def send(pipe: IO[bytes], about: dict[str, Any], content: bytes = b"") -> None:
    """Write a message."""
    text = json.dumps(about).encode()
    pipe.write(_LENGTHS.pack(len(text), len(content)) + text + content)
    pipe.flush()


def receive(pipe: IO[bytes]) -> tuple[dict[str, Any], bytes]:
    """Wait for a message. Raises `EOFError` if the other end has gone."""

    def exactly(count: int) -> bytes:
        if len(read := pipe.read(count)) < count:
            raise EOFError
        return read

    text, content = _LENGTHS.unpack(exactly(_LENGTHS.size))
    return json.loads(exactly(text)), exactly(content)


def main() -> None:
    """Answer until the editor goes.

    A message has a packed `document` whose strokes follow the first `kept` of those so far. One with a `size` is
    answered with a PNG file of the solid, or with the `fault` for which there is none.
    """
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # whatever a library prints must not pass for an answer
    messages: SimpleQueue[tuple[dict[str, Any], bytes]] = SimpleQueue()
    threading.Thread(target=_listen, args=(messages,), daemon=True).start()
    sketch = Sketch(())
    while True:
        about, numbers = messages.get()
        document = unpack(about["document"], numbers, Document)
        sketch = replace(document.sketch, strokes=(*sketch.strokes[: about["kept"]], *document.sketch.strokes))
        if about["size"]:
            try:
                send(answers, {"fault": None}, _pictures(replace(document, sketch=sketch), *about["size"]))
            except InkformError as error:
                send(answers, {"fault": error.cause})


def _listen(messages: SimpleQueue[tuple[dict[str, Any], bytes]]) -> None:
    """Take in messages, and end the process as soon as the editor has gone, even in the middle of a reading."""
    try:
        while True:
            messages.put(receive(sys.stdin.buffer))
    except EOFError:
        os._exit(0)


def _pictures(document: Document, width: int, height: int) -> bytes:
    if document.solid is None or document.outdated:
        document = solids.with_solid(document, solids.read(document))
    scene = document.scene
    assert scene
    frames = turning(scene, Pose(_FIRST_TURN), (width, height), STYLES["marker"], FRAMES)
    strip, file = Image.new("RGB", (width, FRAMES * height)), BytesIO()
    for index, frame in enumerate(frames):
        strip.paste(frame, (0, index * height))
    strip.save(file, "PNG", compress_level=1)
    return file.getvalue()


if __name__ == "__main__":
    main()
