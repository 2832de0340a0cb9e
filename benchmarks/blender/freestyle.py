"""Times a turntable with Freestyle lines. Cycles needs no display, and four samples match Inkform's smoothing."""

import json
import math
import sys
import time
from pathlib import Path

import bpy

result, mesh, width, height = sys.argv[sys.argv.index("--") + 1 :]
bpy.data.objects.remove(bpy.data.objects["Cube"])
bpy.ops.wm.stl_import(filepath=mesh)
solid, scene = bpy.context.object, bpy.context.scene
solid.scale, solid.location = [3.2 / max(solid.dimensions)] * 3, (0, 0, -1.5)  # to fill the default camera's view
scene.render.engine, scene.render.use_freestyle = "CYCLES", True
scene.cycles.samples, scene.cycles.use_denoising, scene.cycles.max_bounces = 4, False, 0
scene.render.resolution_x, scene.render.resolution_y = int(width), int(height)
start = time.perf_counter()
for step in range(36):
    solid.rotation_euler.z = math.tau * step / 36
    bpy.ops.render.render()
Path(result).write_text(json.dumps(time.perf_counter() - start))
