"""From clean lines to solids."""

from recon3d.export.mesh_files import write_mesh
from recon3d.reconstruction import reconstruct
from recon3d.solids.model import Model

__all__ = ["Model", "reconstruct", "write_mesh"]
