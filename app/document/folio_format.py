"""A .inkform file of several designs: the file of the design in hand, with those of the others packed into it."""

import zipfile
from io import BytesIO
from pathlib import Path

from app.document.file_format import Archive, check_size, document_bytes, refusing
from app.document.folio import FIRST_NAME, MAX_DESIGNS, Content, Design, Folio
from core2d.file_access import read_file, write_files


def folio_bytes(folio: Folio) -> bytes:
    """A lone design that was never named is written as a plain document."""
    names = [design.name for design in folio.designs]
    if names == [FIRST_NAME]:
        return document_bytes(folio.document)
    members = {}
    for index, design in enumerate(folio.designs):
        if index != folio.current:
            members[_design_member(index)] = design.content.saved
        if design.content.thumbnail:
            members[_thumbnail_member(index)] = design.content.thumbnail
    content = document_bytes(folio.document, {"names": names, "current": folio.current}, members)
    _check_unpacked_size(Archive(content), len(names), folio.current)
    return content


def save_folio(folio: Folio, path: Path) -> None:
    """The file is either the new folio or untouched."""
    write_files({path: folio_bytes(folio)})


def read_folio(path: Path) -> Folio:
    """Every member's checksum is tested, but only the design in hand is unpacked."""
    content = read_file(path)
    with refusing(content, path):
        archive = Archive(content)
        document, listing = archive.document()
        if listing is None:
            return Folio.of(document)
        names, current = listing["names"], listing["current"]
        is_listed = isinstance(names, list) and all(isinstance(name, str) for name in names)
        if not (is_listed and type(current) is int and 0 <= current < len(names) <= MAX_DESIGNS):
            raise ValueError("the list of designs does not hold together")
        _check_unpacked_size(archive, len(names), current)
        designs = []
        for index, name in enumerate(names):
            source = document if index == current else archive.read(_design_member(index))
            pictured = _thumbnail_member(index) in archive.sizes
            designs.append(Design(name, Content(source, archive.read(_thumbnail_member(index)) if pictured else None)))
        return Folio(tuple(designs), current)


def _design_member(index: int) -> str:
    return f"designs/{index + 1}.inkform"


def _thumbnail_member(index: int) -> str:
    return f"thumbnails/{index + 1}.png"


def _check_unpacked_size(archive: Archive, count: int, current: int) -> None:
    """The limit holds for all the designs together."""
    sizes = dict(archive.sizes)
    for name in (_design_member(index) for index in range(count) if index != current):
        with zipfile.ZipFile(BytesIO(archive.read(name))) as inner:
            sizes[name] = sum(member.file_size for member in inner.infolist())
    check_size(sum(sizes.values()))
