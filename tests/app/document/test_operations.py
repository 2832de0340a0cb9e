from dataclasses import replace

import numpy as np
import pytest

from app.document import ink, solids, views
from app.document.document import Document
from app.document.history import History
from core2d import Stroke
from harness.studio import oval
from render.frame import Frame
from render.orbit import Pose


def test_undo_has_no_limit_and_a_gesture_is_one_step():
    states, gesture = [Document() for _ in range(3000)], object()
    history = History(states[0])
    for index, state in enumerate(states[1:], start=1):
        history.commit(str(index), state, gesture if index > 2990 else None)
    history.undo()
    assert (history.state, history.redo_label) == (states[2990], "2999")
    while history.undo_label:
        history.undo()
    assert history.state is states[0]
    history.redo()
    history.commit("other", Document())
    assert (history.undo_label, history.redo_label) == ("other", None)


def test_erased_strokes_leave_the_solid_and_the_rest_keep_their_ink(speaker):
    erased = ink.erase_strokes(speaker, [3, 20])
    before, after = (
        [(each.sketch.strokes[mark.stroke], mark.pressures.sum()) for mark in each.solid.marks]
        for each in (speaker, erased)
    )
    assert after == [entry for entry in before if entry[0] in erased.sketch.strokes]
    assert (len(after) < len(before), erased.outdated) == (True, True)


def test_ink_drawn_on_stays_where_it_is_when_the_front_is_swapped(speaker):
    model = speaker.solid.model
    ring = model.camera.project(model.parts[0].form.face("right").at(*oval(0.5, 0.5, 0.1, 0.1).T))
    swapped = solids.set_front(ink.draw_on(speaker, Stroke(ring), Pose(), mirror=False), "right")
    swapped = solids.with_solid(swapped, solids.read(swapped))
    ((mark,),), model = [each.marks for each in swapped.additions], swapped.solid.model
    assert mark.face == "front"
    assert model.camera.project(model.parts[0].form.face("front").at(*mark.coordinates[0])) == pytest.approx(
        ring[0], abs=0.5
    )


def test_a_stroke_that_runs_off_the_solid_keeps_its_overhang(speaker):
    model = speaker.solid.model
    inside = model.camera.project(model.parts[0].form.face("front").at(np.array([0.9, 0.0]), np.array(0.5)))
    beyond = inside[1] + 0.3 * (inside[1] - inside[0])
    (added,) = ink.draw_on(speaker, Stroke(np.array([inside[0], beyond])), Pose(), mirror=False).additions
    assert ([mark.face for mark in added.marks], added.beside[0].points[-1]) == (["front"], pytest.approx(beyond))


def test_deleting_a_view_takes_only_its_own_notes(speaker):
    note, frame = Stroke(np.array([(-900.0, 0), (-800, 0)])), Frame((0.0, 0.0), 1.0, (10, 10))
    document = speaker
    for pose in (Pose(1.0), Pose(2.0)):
        document = views.save_view(ink.draw_on(document, note, pose, mirror=False), pose, frame)
    left = views.delete_view(document, 0)
    assert ([view.name for view in left.views], [each.pose for each in left.additions]) == (["View 2"], [Pose(2.0)])


def test_imported_strokes_do_not_thicken_as_the_drawing_grows(speaker):
    grown = ink.add_stroke(replace(speaker, solid=None), Stroke(np.array([(0.0, 0), (5000, 0)])))
    assert grown.sketch.strokes[0].pen == speaker.solid.marks[0].pen
