"""Scripts that run inside Blender, and the way to run them."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any


def run_in_blender(script: str, *arguments: object) -> Any:
    """What the script leaves in the JSON file that is its first argument, which lies beside its second."""
    result = Path(f"{arguments[0]}.{script}.json")
    options = ["--background", "--factory-startup", "--python-exit-code", "1", "--python"]
    command = ["blender", *options, Path(__file__).with_name(f"{script}.py"), "--", result, *arguments]
    # Blender takes the first Python on the path for its own, which must be the system's.
    environment = os.environ | {"PATH": os.pathsep.join([os.defpath, os.environ.get("PATH", "")])}
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, env=environment)
    if done.returncode:
        raise RuntimeError(f"Blender failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return json.loads(result.read_text())
