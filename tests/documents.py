"""Saved documents, and ways of taking them apart."""

import json
import zipfile
from io import BytesIO
from pathlib import Path

from app.document.file_format import read_document

FIXTURES = Path(__file__).parent / "fixtures"


def members(content):
    with zipfile.ZipFile(BytesIO(content)) as archive:
        return json.loads(archive.read("document.json")), archive.read("numbers.bin")


def archive(structure, numbers):
    file = BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as made:
        made.writestr("document.json", json.dumps(structure))
        made.writestr("numbers.bin", numbers)
    return file.getvalue()


def opened(folder, content):
    (folder / "a.inkform").write_bytes(content)
    return read_document(folder / "a.inkform")


def objects_in(node):
    """Every tagged object within some JSON, outermost first."""
    if isinstance(node, dict) and isinstance(node.get("type"), str):
        yield node
    for child in node.values() if isinstance(node, dict) else node if isinstance(node, list) else ():
        yield from objects_in(child)
