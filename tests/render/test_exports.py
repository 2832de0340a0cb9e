"""Ink in GLB, vector pictures and the web page."""

import json
import re
from base64 import b64decode
from io import BytesIO
from xml.etree import ElementTree

import numpy as np
import pytest
import trimesh
from scipy.ndimage import distance_transform_edt
from scipy.spatial import KDTree

from app.document.opening import open_document
from app.examples import example_path
from core2d.polyline import arc_lengths, resample
from recon3d.export.mesh_files import mesh_file
from render.export.drawings import sheet_page, view_page
from render.export.page import page_pdf, page_svg
from render.export.tubes import ink_tubes
from render.export.web_page import web_page
from render.orbit import Pose
from render.pictures import still
from render.styles import STYLES
from tests.looks import grey, inked

NAME = "</title><script>ä & $title</script> 設計"


@pytest.fixture(scope="module")
def tutorial():
    return open_document(example_path("tutorial")).scene


def points_of(lines):
    return np.concatenate([resample(line.points, 2 + int(arc_lengths(line.points)[-1])) for line in lines])


def test_glb_has_the_ink_as_its_own_node_lying_on_the_solid(speaker):
    scene, tubes = speaker.scene, ink_tubes(speaker.scene)
    assert b'{"name":"Ink","mesh":1}' in mesh_file(scene.model, ".glb", ink=tubes)
    assert all(trimesh.Trimesh(each.vertices, each.triangles, process=False).is_volume for each in tubes)
    steps = np.linspace(0, 1, 150)
    surface = np.concatenate(
        [face.at(steps[:, None], steps).reshape(-1, 3) for face in scene.model.parts[0].form.faces]
    )
    gaps = KDTree(surface).query(np.concatenate([each.vertices for each in tubes]))[0]
    assert (len(gaps) > 5000, np.quantile(gaps, 0.8) < 2.5) == (True, True)
    assert len(trimesh.load_scene(BytesIO(mesh_file(scene.model, ".glb", ink=tubes)), "glb").geometry) > 1


@pytest.mark.parametrize("pose", [Pose(), Pose(1.1, 0.2), Pose(3.0, -0.9)])
@pytest.mark.parametrize("name", ["speaker", "tutorial"])
def test_a_vector_picture_shows_the_lines_that_the_rendered_one_does(speaker, tutorial, name, pose):
    scene = speaker.scene if name == "speaker" else tutorial
    image, lines = (
        still(scene, pose, (900, 900), STYLES["pencil"]),
        view_page(scene, pose, (900, 900), "").groups["ink"],
    )
    firm = points_of([line for line in lines if line.opacity > 0.4])
    assert inked(image, firm, 3, 0.85).mean() > 0.97
    drawn = np.zeros((900, 900), bool)
    drawn[*points_of(lines).astype(int).clip(0, 899).T[::-1]] = True
    assert (distance_transform_edt(~drawn)[grey(image) < 0.5] < 4).mean() > 0.97


def test_a_sheet_has_four_views_to_scale_and_the_overall_sizes(tutorial):
    page = sheet_page(tutorial, Pose(), NAME)
    words = [each.text for each in ElementTree.fromstring(page_svg(page)).findall("{*}text")]
    assert {NAME, *(f"{side:.4g}" for side in tutorial.model.size)} <= set(words)
    scale = 1 / float(re.search(r"Scale 1:([\d.]+) ", words[-1])[1])
    for name, axes in (("front", [0, 2]), ("right", [1, 2]), ("top", [0, 1])):
        assert np.ptp(points_of(page.groups[name]), axis=0) == pytest.approx(scale * tutorial.model.size[axes], abs=1)
    assert len(page.groups["perspective"]) > 10


@pytest.mark.parametrize("title", [NAME, "Колонка (1)\\", "plain"])
def test_a_pdf_is_one_page_of_lines(tutorial, title):
    content = page_pdf(sheet_page(tutorial, Pose(), title))
    assert (content[:5], b"/Count 1 " in content, b"/Subtype /Image" in content) == (b"%PDF-", True, False)


def test_the_web_page_holds_everything_and_its_names_stay_text(tutorial):
    page = web_page(tutorial, Pose(), NAME).decode()
    assert (page.count("<script"), "&lt;script&gt;ä &amp; $title" in page, "http:" in page or "https:" in page) == (
        2,
        True,
        False,
    )
    data = json.loads(re.search(r'application/json">(.*?)</script>', page)[1])["designs"][0]
    assert len(b64decode(data["triangles"])) == 12 * len(tutorial.model.mesh.triangles)
    assert len(b64decode(data["ink"])) == 64 * sum(count for count, *_ in data["strokes"]) > 0
