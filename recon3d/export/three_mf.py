"""3MF, with names and colours. trimesh writes no colours, so it is written here."""

import zipfile
from collections.abc import Mapping, Sequence
from io import BytesIO
from xml.sax.saxutils import quoteattr

import numpy as np

from core2d.export.text import hex_colour
from core2d.strokes.stroke import Colour
from recon3d.export.bodies import BARE, Body

_PACKAGE, _CORE = "http://schemas.openxmlformats.org/package/2006", "http://schemas.microsoft.com/3dmanufacturing"
_MEMBERS = {
    "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>',
    "_rels/.rels": f'<Relationships xmlns="{_PACKAGE}/relationships">'
    f'<Relationship Id="model" Target="/3D/3dmodel.model" Type="{_CORE}/2013/01/3dmodel"/></Relationships>',
}


def three_mf(solids: Sequence[Body], colours: Mapping[int, Colour | None]) -> bytes:
    """One thing to print, whose triangles have their parts' colours. Several solids are its components.

    A slicer drops each item of a build to its bed, so parts that were items would fall apart. The item is moved
    into the positive octant, where the format has its build volume; the vertices stay the model's own.
    """
    palette = list(dict.fromkeys(colour or BARE for colour in colours.values()))
    # The palette has the id 1, the solids those from 2, and the object that is made of them the next.
    shades = {key: palette.index(colour or BARE) for key, colour in colours.items()}
    rows = [f'<model unit="millimeter" xmlns="{_CORE}/core/2015/02"><resources><basematerials id="1">']
    rows += [f'<base name="{colour}" displaycolor="{colour}"/>' for colour in map(hex_colour, palette)]
    rows.append("</basematerials>")
    for number, solid in enumerate(solids, start=2):
        rows += _mesh_object(number, solid, shades)
    whole = len(solids) + 1
    if len(solids) > 1:
        components = "".join(f'<component objectid="{number}"/>' for number in range(2, whole + 1))
        whole += 1
        name = quoteattr(solids[0].name)
        rows.append(f'<object id="{whole}" name={name} type="model"><components>{components}</components></object>')
    least = np.min([solid.mesh.vertices.min(axis=0) for solid in solids], axis=0)
    shift = " ".join(f"{value:.9g}" for value in 0.0 - least)
    rows.append(f'</resources><build><item objectid="{whole}" transform="1 0 0 0 1 0 0 0 1 {shift}"/></build></model>')
    file = BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, text in (_MEMBERS | {"3D/3dmodel.model": "\n".join(rows)}).items():
            archive.writestr(
                zipfile.ZipInfo(name), f'<?xml version="1.0" encoding="UTF-8"?>\n{text}', zipfile.ZIP_DEFLATED
            )
    return file.getvalue()


def _mesh_object(number: int, solid: Body, shades: Mapping[int, int]) -> list[str]:
    """Return the lines of one solid's object. `shades` has each part's index in the palette, of which 0 is implied."""
    mesh = solid.mesh
    colours = {key: f' pid="1" p1="{shade}"' if shade else "" for key, shade in shades.items()}
    triangles = zip(mesh.triangles.tolist(), mesh.parts.tolist(), strict=True)
    return [
        f'<object id="{number}" name={quoteattr(solid.name)} type="model" pid="1" pindex="0"><mesh><vertices>',
        *(f'<vertex x="{x:.9g}" y="{y:.9g}" z="{z:.9g}"/>' for x, y, z in mesh.vertices.tolist()),
        "</vertices><triangles>",
        *(f'<triangle v1="{a}" v2="{b}" v3="{c}"{colours[key]}/>' for (a, b, c), key in triangles),
        "</triangles></mesh></object>",
    ]
