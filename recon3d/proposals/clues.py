"""What the proposers work from: the ink that is still unexplained, in all of a drawing or in one layer of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from core2d.arrays import BoolArray, FloatArray
from recon3d.camera.viewpoint import Viewpoint
from recon3d.scoring.dashes import HALF_SHEET, NO_LAYER, Dashes, Prizes
from recon3d.scoring.depth import NO_FACE, PIXEL, PIXELS
from recon3d.scoring.gain import Gain, gain_of
from recon3d.scoring.score import Scene

_FIRM = 0.5
_OTHER_LAYERS = 0.7  # of its support that ink on another layer gives, since parts share the lines where they meet


@dataclass(frozen=True, eq=False)
class Clues:
    """A scene, and the layer in which a further part is sought; `NO_LAYER` stands for the whole drawing."""

    scene: Scene
    layer: int = NO_LAYER
    claimed: BoolArray | None = None
    """The dashes that something other than a part accounts for."""

    @property
    def dashes(self) -> Dashes:
        """The dashes of the whole drawing."""
        return self.scene.sheet.dashes

    @property
    def view(self) -> Viewpoint:
        """The scene's camera."""
        return self.scene.view

    @cached_property
    def prizes(self) -> Prizes:
        """What the dashes would pay to a further part."""
        prizes = self.scene.remaining
        own = (self.dashes.layers == self.layer) | (self.layer == NO_LAYER)
        if self.claimed is not None:
            own &= ~self.claimed
        support = prizes.support * np.where(own, 1.0, _OTHER_LAYERS)
        return prizes._replace(
            visible=np.where(own, prizes.visible, 0.0),
            faint=np.where(own, prizes.faint, 0.0),
            section=np.where(own, prizes.section, 0.0),
            support=support,
        )

    @cached_property
    def firm(self) -> BoolArray:
        """Which dashes are firm and unexplained."""
        return self.prizes.visible > _FIRM * self.dashes.worths

    @cached_property
    def points(self) -> FloatArray:
        """(n, 2) the middles of the dashes that are `firm`."""
        return self.dashes.points[self.firm]

    @cached_property
    def occupied(self) -> BoolArray:
        """The pixels where another part is, or may be, since another layer's firm ink surrounds them."""
        occupied = np.not_equal(self.scene.picture.front, NO_FACE)
        if self.layer != NO_LAYER:
            places = (np.arange(PIXELS) + 0.5) * PIXEL - HALF_SHEET
            waiting = self.scene.remaining.visible > _FIRM * self.dashes.worths
            for layer in set(self.dashes.layers[waiting].tolist()) - {self.layer, NO_LAYER}:
                hull = shapely.multipoints(self.dashes.points[waiting & (self.dashes.layers == layer)]).convex_hull
                left, top, right, bottom = np.searchsorted(places, hull.bounds).tolist()
                # Only every second pixel is tested, for speed, and stands for a block of four.
                within = shapely.contains_xy(hull, places[left:right:2], places[top:bottom:2, None])
                occupied[top:bottom, left:right] |= within.repeat(2, 0).repeat(2, 1)[: bottom - top, : right - left]
        return occupied

    @cached_property
    def gain(self) -> Gain:
        """What a further line would gain at each place."""
        return gain_of(self.prizes, self.dashes.shares, self.occupied, self.scene.sheet.toll)
