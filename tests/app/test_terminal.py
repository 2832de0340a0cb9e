import os
import subprocess
import sys

import pytest

from app.cli.arguments import parse


def test_a_star_is_expanded_where_the_shell_has_not(tmp_path, capsys):
    folder = tmp_path / "scans [old]"
    (folder / "folder.json").mkdir(parents=True)
    for name in ("b.json", "a.json", "c.svg"):
        (folder / name).touch()
    found, pattern = [str(folder / name) for name in ("a.json", "b.json")], str(folder / "*.json")
    assert parse(["build", pattern, "none*.svg", "-o", "{name}.stl"]).sketches == [*found, "none*.svg"]
    assert parse(["view", str(folder / "?.json")]).files == found
    with pytest.raises(SystemExit):
        parse(["build", pattern, "-o", "one.stl"])
    assert "every output needs {name}" in capsys.readouterr().err


@pytest.mark.parametrize("words", [["--help"], ["clean", "line.json", "-o", "line.svg"]])
def test_a_closed_pipe_stops_nothing_and_gives_no_traceback(tmp_path, words):
    (tmp_path / "line.json").write_text('{"strokes": [{"points": [{"x": 0, "y": 0}, {"x": 90, "y": 9}]}]}')
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer) as pipe:
        program = f"import sys; sys.path[:0] = {sys.path!r}; from app.cli.main import main; sys.exit(main())"
        command = [sys.executable, "-c", program, *words]
        done = subprocess.run(command, stdout=pipe, stderr=subprocess.PIPE, cwd=tmp_path, check=False)
    assert (done.returncode, done.stderr, (tmp_path / "line.svg").exists()) == (0, b"", "clean" in words)
