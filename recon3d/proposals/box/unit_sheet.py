"""A box as the part search sees it: on the unit sheet, before a `Viewpoint`."""

import numpy as np

from recon3d.camera.viewpoint import Viewpoint
from recon3d.proposals.box.boxes import Box
from recon3d.solids import space
from recon3d.solids.hexahedron import Hexahedron

_LEAST_CONVERGENCE = 1e-3  # a viewpoint has an eye


def on_unit_sheet(box: Box) -> tuple[Viewpoint, Hexahedron]:
    """Convert a box that is seen from above. If its left side shows, it is turned round, to put the eye at x > 0."""
    evidence, camera, form = box.reading.evidence, box.model.camera, box.model.parts[0].form
    assert isinstance(form, Hexahedron)
    # The origin of a scene is the point of the mirror plane that is seen in the middle of the sheet.
    near, far = camera.unproject(evidence.origin + np.zeros((2, 2)), np.array([0.0, -1.0]))
    origin = near + (far - near) * near[0] / (near[0] - far[0])
    factor = camera.scale / float(evidence.scale[0] * camera.projection[2] @ np.append(origin, 1.0))
    sight = camera.towards - camera.convergence * (origin - camera.target)
    turn, rise = np.arctan2(sight[0], -sight[1]), np.arctan2(sight[2], np.hypot(sight[0], sight[1]))
    pan, tilt = camera.pan + turn - camera.turn, camera.tilt + rise - camera.rise
    convergence = max(camera.convergence / float(np.linalg.norm(sight)) / factor, _LEAST_CONVERGENCE)
    view = Viewpoint(np.array([turn % np.pi, rise, pan, tilt / rise, camera.roll, convergence]))
    half_turn = np.array([-1.0, -1.0, 1.0]) if turn < 0 else np.ones(3)
    return view, form.mapped(space.compose(space.scaling(factor * half_turn), space.shift(-origin)))
