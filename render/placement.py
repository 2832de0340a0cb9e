"""One scene's place in a picture."""

from typing import NamedTuple

from render.frame import Frame
from render.orbit import View
from render.scene import Scene
from render.styles import Style


class Placement(NamedTuple):
    """All that a renderer needs to draw one scene."""

    scene: Scene
    view: View
    frame: Frame
    style: Style
