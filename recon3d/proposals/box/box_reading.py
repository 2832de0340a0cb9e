"""One way of reading a drawing as a solid, and its conversion from the unit sheet to millimetres and paper."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from recon3d.proposals.box.corner_fit import CornerFit
from recon3d.proposals.box.tracing import Tracing
from recon3d.scoring.evidence import Evidence
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import DEFAULT_SIZE, Model
from recon3d.solids.part import Observation, Part

_MISFIT_UNIT = 0.005  # on the unit sheet: the misfit that costs a unit of log evidence


@dataclass(frozen=True, eq=False)
class Reading:
    """A traced layout, the camera fitted to it and the solid lifted from it."""

    evidence: Evidence
    tracing: Tracing
    fit: CornerFit
    part: Hexahedron
    log_evidence: float

    @property
    def score(self) -> float:
        """To rank readings of the same drawing: the evidence, less a charge for not lying on the ink."""
        return self.log_evidence - self.misfit / _MISFIT_UNIT

    @cached_property
    def misfit(self) -> float:
        """The root mean square distance from the solid's visible edges to their ink, on the unit sheet."""
        along = np.linspace(0.0, 1.0, 13)
        gaps = [
            shapely.distance(shapely.points(self.fit.camera.project(edge.at(along))), shapely.LineString(edge.trace))
            for edge in self.part.edges
            if edge.trace is not None
        ]
        return float(np.sqrt(np.mean(np.square(gaps))))

    def model(self, confidence: float, warnings: tuple[str, ...]) -> Model:
        """The solid at the default size, standing on the floor, with a camera onto the drawing's paper."""
        part, camera, evidence = self.part, self.fit.camera, self.evidence
        if evidence.scale[1] < 0:  # the drawing was read upside down, as a view from below
            part = part.upside_down()
            camera = replace(camera, rise=-camera.rise, tilt=-camera.tilt, roll=-camera.roll)
        low, high = part.mesh.vertices.min(axis=0), part.mesh.vertices.max(axis=0)
        factor = DEFAULT_SIZE / part.size
        origin = np.array([0.0, (low[1] + high[1]) / 2, low[2]])
        edges = tuple(
            replace(
                edge,
                control=(edge.control - origin) * factor,
                trace=None if edge.trace is None else evidence.to_paper(edge.trace),
                lines=tuple(evidence.indices[list(edge.lines)].tolist()),
            )
            for edge in part.edges
        )
        _, y, z = (-origin).tolist()
        across, down = evidence.to_paper(np.array(camera.centre)).tolist()
        camera = replace(camera, target=(0.0, y, z), centre=(across, down), scale=float(evidence.scale[0]))
        corners = evidence.to_paper(self.tracing.layout.corners)
        lines = [evidence.lines[line] for edge in part.edges for line in edge.lines]
        strokes = tuple(sorted({int(stroke) for line in lines for stroke in line.strokes}))
        return Model(
            (Part(Hexahedron(edges), from_sketch=True, observations=(Observation("crease", strokes),)),),
            camera.for_model_scaled(factor),
            self.fit.view,
            confidence,
            warnings,
            corners,
        )
