import numpy as np
import pytest
from PySide6.QtGui import QAction

from app.document.file_format import document_bytes, read_document, save_document
from harness import monkey


@pytest.mark.parametrize(("example", "seed"), [("terminal", 1), ("tutorial", 2)])
def test_random_use_raises_nothing_can_be_saved_and_is_undone_to_the_start(designer, tmp_path, example, seed):
    designer.open(f"example:{example}")
    start, random = document_bytes(designer.document), np.random.default_rng(seed)
    for _ in range(120):
        monkey.act(designer, random)
        offered = filter(QAction.isEnabled, (designer.window.commands[name] for name in designer.window.commands.names))
        keys = [key.toString() for action in offered for key in action.shortcuts()]
        assert len(keys) == len(set(keys))
    save_document(designer.document, tmp_path / "a.inkform")
    assert document_bytes(read_document(tmp_path / "a.inkform")) == document_bytes(designer.document) != start
    monkey.undo_all(designer)
    assert document_bytes(designer.document) == start
