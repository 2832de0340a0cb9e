"""Telling a file's format from its first bytes, also where it is one that Inkform does not read."""

import re

from core2d.errors import InkformError

READ_KINDS = "save it as SVG, PDF, PNG, JPEG, InkML, Xournal++ or stroke JSON"

_PICTURES = {
    "PNG": rb"\x89PNG",
    "JPEG": rb"\xff\xd8\xff",
    "WEBP": rb"RIFF....WEBP",
    "GIF": rb"GIF8[79]a",
    "TIFF": rb"II[*+]\0|MM\0[*+]",
    "BMP": rb"BM....\0\0\0\0",
    "AVIF": rb"....ftyp(?:....){0,8}?avi[fs]",
    "HEIF": rb"....ftyp(?:hei[cxms]|hev[cxms]|mif1|msf1)",
}
_PDF = re.compile(rb"(?:[^<{\[]{0,1000})%PDF-\d")  # mail programs and servers put lines before it
_HEAD = 4096  # bytes that tell a format, at the start of a file or at the end of a ZIP archive

_PICTURE, _LINES = "export it as PNG", "export it as SVG or PNG"
_SOLID = "give Inkform a sketch or a picture of one, since it reads no solids"
_FOREIGN = (
    (rb"8BPS", "a Photoshop document", _PICTURE),
    (rb"gimp xcf", "a GIMP image", _PICTURE),
    (rb"CSFCHUNK", "a Clip Studio Paint file", _PICTURE),
    (rb"\0\xffKA", "an Affinity document", _LINES),
    (rb"fig-(?:kiwi|jam)", "a Figma file", "select the frame and export it as SVG"),
    (rb"%!PS|\xc5\xd0\xd3\xc6", "PostScript (EPS, or an old Illustrator file)", "save it as PDF or SVG"),
    (rb"RIFF....(?:CDR|cdr)", "a CorelDRAW drawing", _LINES),
    (rb"\x01\0\0\0.{36} EMF|\xd7\xcd\xc6\x9a", "a Windows metafile", _LINES),
    (rb"AC10\d\d", "a DWG drawing", "plot it to PDF"),
    (rb"\s*(?:999\s[^\n]*\n[^\n]*\n\s*)?0\s+SECTION|AutoCAD Binary DXF", "a DXF drawing", "plot it to PDF"),
    (rb"\xe4\x52\x5c\x7b\x8c\xd8", "a OneNote section", "export the page as PDF"),
    (rb"reMarkable \.lines", "a reMarkable page", "export it as SVG or PDF"),
    (rb"\xff\x0a|\0\0\0\x0cJXL ", "a JPEG XL picture", "save it as PNG or JPEG"),
    (rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51", "a JPEG 2000 picture", "save it as PNG or JPEG"),
    (rb"....ftypcrx |FUJIFILMCCD|IIRO|IIU\0", "a camera's raw picture", "export it as JPEG"),
    (rb"....ftyp", "a video", "save one frame of it as PNG or JPEG"),
    (rb"3D Geometry File Format", "a Rhino model", _SOLID),
    (rb"ISO-10303-21|solid\s.*facet|glTF|ply\s+format", "a 3D model", _SOLID),
    (rb'\s*\{.*"type"\s*:\s*"excalidraw', "an Excalidraw drawing", "use Export image there, and save SVG or PNG"),
    (rb'\s*\{.*"tldrawFileFormatVersion"', "a tldraw drawing", _LINES),
    (rb"\s*<.*<?mx(?:file|GraphModel)\b", "a draw.io diagram", _LINES),
    (rb"(?i)\s*<(?:!doctype )?html", "a web page", "save the drawing on it as SVG or PNG"),
    (rb"PK.*Document\.archive", "a Procreate painting", "use Share there, and choose PNG"),
    (rb"PK.*application/x-krita", "a Krita painting", _PICTURE),
    (rb"PK.*image/openraster", "an OpenRaster painting", _PICTURE),
    (rb"PK.*canvas\.fig", "a Figma file", "select the frame and export it as SVG"),
    (rb"PK.*(?:\[Content_Types\]\.xml|opendocument)", "an office document", "export the page as PDF"),
    (rb"PK\x03\x04", "a ZIP archive, or a program's own packed file", "unpack it, or export the drawing as SVG or PNG"),
)


def picture_format(content: bytes) -> str | None:
    """Return Pillow's name for the format of a picture that Inkform reads."""
    return next((name for name, start in _PICTURES.items() if re.match(start, content[:64], re.DOTALL)), None)


def is_pdf(content: bytes) -> bool:
    """Tell whether a file is a PDF, as Illustrator's own files also are."""
    return _PDF.match(content) is not None


def ends_of(content: bytes) -> bytes:
    """Return as much of a file as `foreign_format` needs."""
    return content[:_HEAD] + content[-_HEAD:] * content.startswith(b"PK")


def foreign_format(ends: bytes) -> InkformError | None:
    """Return the refusal that names a format which Inkform does not read, if the file is in one that it knows."""
    for start, name, remedy in _FOREIGN:
        if re.match(start, ends.removeprefix(b"\xef\xbb\xbf"), re.DOTALL):
            return InkformError(f"the file is {name}, which Inkform does not read", remedy)
    return None
