"""Both exports, read back by other libraries."""

from io import BytesIO, StringIO

import ezdxf
import numpy as np
import pytest
import shapely
import svgelements

from core2d import Stroke
from core2d.draft.operations import duplicate
from core2d.export.dxf import draft_dxf
from core2d.export.svg import draft_svg
from core2d.polyline import geometry
from core2d.shapes import affine
from harness.rough_figures import timed
from tests.core2d.test_shaping import FLOWER, SWELL
from tests.drafts import classes, drawn
from tests.pens import arc

PATHS = [[(0, 0), (300, 40)], arc(0, 362), arc(20, 250), arc(0, 362, 200, 90), arc(30, 240, 250, 80), SWELL, FLOWER]


@pytest.fixture(scope="module")
def draft():
    """Every class, a dot and some hatching; and a mirrored, turned copy, in which arcs run the other way."""
    hatching = Stroke(np.array([(9.0 * n, -400 - 80 * (n % 2)) for n in range(12)]))
    made = drawn(
        *(timed(np.add(path, (700 * n, 0)), speed=200) for n, path in enumerate(PATHS)),
        hatching,
        Stroke(np.array([[-90.0, 9]])),
    )
    assert [kinds[0] for kinds in classes(made)] == ["L", "C", "CA", "E", "EA", "FO", "FC", "FO", "FO"]
    return duplicate(made, list(made.nodes), affine.about(np.array([0.0, 900]), np.array([[0.8, 0.6], [0.6, -0.8]])))[0]


def assert_same(paths, draft):
    shapes = [draft.nodes[key].shape for keys in draft.objects for key in keys]
    for path, shape in zip(paths, shapes, strict=True):
        assert shapely.hausdorff_distance(geometry(np.array(path)), geometry(shape.path(0.002))) < 0.01


def test_dxf_has_true_entities_in_millimetres_and_passes_the_audit(draft):
    document = ezdxf.read(StringIO(draft_dxf(draft).decode()))
    auditor, entities = document.audit(), list(document.modelspace())
    assert (auditor.errors, auditor.fixes, document.units) == ([], [], ezdxf.units.MM)
    assert (
        " ".join(each.dxftype() for each in entities[:9])
        == "LINE CIRCLE ARC ELLIPSE ELLIPSE SPLINE SPLINE LWPOLYLINE POINT"
    )

    def points(entity):
        if entity.dxftype() == "POINT":
            return [entity.dxf.location]
        return (entity if hasattr(entity, "flattening") else ezdxf.path.make_path(entity)).flattening(0.002)

    assert_same([[(p.x, -p.y) for p in points(each)] for each in entities], draft)


def test_svg_has_true_elements_in_millimetres(draft):
    svg = svgelements.SVG.parse(BytesIO(draft_svg(draft)), ppi=25.4, reify=False)
    shapes = [each for each in svg.elements() if isinstance(each, svgelements.Shape)]
    assert [type(each).__name__ for each in shapes[:4]] == ["SimpleLine", "Circle", "Path", "Ellipse"]
    assert (svg.width, svg.height) == pytest.approx((svg.viewbox.width, svg.viewbox.height), rel=1e-5)
    paths = []
    for shape in shapes:
        along = np.linspace(0, 1, 700)
        segments = [each for each in shape.segments(transformed=False) if not isinstance(each, svgelements.Move)]
        own = shape.transform * ~svgelements.Matrix(svg.viewbox_transform)
        points = np.concatenate(
            [each.npoint(along[:: 1 if isinstance(each, svgelements.Arc) else 3]) for each in segments]
        )
        paths.append(points @ [[own.a, own.b], [own.c, own.d]] + (own.e, own.f))
    assert_same(paths, draft)
