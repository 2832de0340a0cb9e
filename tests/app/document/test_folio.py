"""Several designs in one file, and on the command line."""

import json
import zipfile
from dataclasses import replace
from io import BytesIO
from pathlib import Path

import pytest
import trimesh

from app.cli.main import main
from app.document import solids
from app.document.document import Document
from app.document.file_format import document_bytes, read_document
from app.document.folio import Content, Folio
from app.document.folio_format import folio_bytes, read_folio, save_folio
from app.examples import example_path
from core2d import InkformError, read_sketch
from core2d.export.stroke_json import sketch_json
from harness.crowded_sheets import side_by_side
from tests.documents import FIXTURES

NAME = '../<b>"A" & {design}</b> 設計'


@pytest.fixture
def three(speaker, tmp_path, monkeypatch):
    """A file of a speaker, a smaller one, which is in hand, and a blank sheet."""
    monkeypatch.chdir(tmp_path)
    folio = Folio.of(speaker).with_next(Content(solids.set_size(speaker, 2, 80.0))).with_next(Content(Document()))
    save_folio(folio.renamed(0, NAME).numbered(2), Path("a.inkform"))
    return Path("a.inkform")


def with_member(path, name, content):
    file = BytesIO()
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for each in old.namelist():
            new.writestr(each, content if each == name else old.read(each))
    path.write_bytes(file.getvalue())


def test_designs_come_back_with_their_names_and_the_one_in_hand(three, speaker):
    folio = read_folio(three)
    assert ([each.name for each in folio.designs], folio.current) == ([NAME, "Design 2", "Design 3"], 1)
    assert document_bytes(folio.designs[0].document) == document_bytes(speaker)
    assert (read_document(three).solid.model.size[2], folio_bytes(folio)) == (pytest.approx(80), three.read_bytes())


def test_a_format_1_file_is_one_design_and_is_saved_as_a_plain_document():
    folio = read_folio(FIXTURES / "format-1-house.inkform")
    assert (len(folio.designs), folio_bytes(folio)) == (1, document_bytes(folio.document))


def test_a_damaged_design_is_refused_by_name_and_saved_as_it_was(three):
    with zipfile.ZipFile(three) as archive:
        Path("inner").write_bytes(archive.read("designs/1.inkform"))
    with_member(Path("inner"), "numbers.bin", b"")
    with_member(three, "designs/1.inkform", Path("inner").read_bytes())
    folio = read_folio(three)
    with pytest.raises(InkformError, match=r"設計” cannot be opened: the document is damaged"):
        _ = folio.designs[0].document
    assert Path("inner").read_bytes() in folio_bytes(folio)


def test_a_flipped_bit_in_any_design_and_too_much_in_all_are_refused_on_opening(three):
    content = three.read_bytes()
    Path("b.inkform").write_bytes(content[:-9000] + bytes([content[-9000] ^ 1]) + content[-8999:])
    with pytest.raises(InkformError, match="damaged"):
        read_folio(Path("b.inkform"))
    large = BytesIO()
    with zipfile.ZipFile(large, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("numbers.bin", bytes(51 * 10**6))
    for name in ("designs/1.inkform", "designs/3.inkform"):
        with_member(three, name, large.getvalue())
    with pytest.raises(InkformError, match="over 100 MB once unpacked"):
        read_folio(three)


def test_the_command_line_picks_designs_and_loses_none_in_place(three, capsys):
    assert main(["build", "a.inkform", "-o", "usual.stl"]) == 0
    assert "this is design 2 of 3" in capsys.readouterr().err
    assert main(["build", "a.inkform", "--design", "all", "-o", "{design}.stl"]) == 0
    assert "design 3: it was not built" in capsys.readouterr().err
    heights = {path.name: round(trimesh.load(path).extents[2]) for path in Path().glob("*.stl")}
    assert heights == {"usual.stl": 80, "1.stl": 200, "2.stl": 80}
    assert main(["build", "a.inkform", "--design", "1", "--height", "50", "-o", "a.inkform", "-o", "b.inkform"]) == 0
    assert [len(read_folio(Path(name)).designs) for name in ("a.inkform", "b.inkform")] == [3, 1]
    assert read_folio(three).designs[0].document.solid.model.size[2] == pytest.approx(50)
    assert main(["build", "a.inkform", "--design", "4", "-o", "x.stl"]) == 1
    assert "it holds 3 designs, and none is number 4" in capsys.readouterr().err
    for wrong in ("all", "0", "two"):
        with pytest.raises(SystemExit, match="2"):
            main(["build", "a.inkform", "--design", wrong, "-o", "x.stl"])


def test_a_sheet_of_products_is_built_as_designs_whose_reports_name_the_sheets_strokes(tmp_path, monkeypatch, speaker):
    monkeypatch.chdir(tmp_path)
    toaster = read_sketch(example_path("toaster"))
    sheet = side_by_side([toaster, replace(speaker.sketch)])
    Path("sheet.json").write_text(sketch_json(sheet))
    assert main(["build", "sheet.json", "--design", "all", "-o", "all.inkform", "--report", "{design}.json"]) == 0
    report, folio = json.loads(Path("2.json").read_text()), read_folio(Path("all.inkform"))
    assert report["size"] == pytest.approx(speaker.solid.model.size, rel=0.02)
    assert (report["design"]["of"], min(report["parts"][0]["strokes"]) >= len(toaster.strokes)) == (2, True)
    assert sum(len(each.document.sketch.strokes) for each in folio.designs) == len(sheet.strokes)
