"""The review window: pyglet gives it a context and events, and the shared renderer draws."""

from collections.abc import Callable, Sequence
from functools import partial
from time import monotonic

import moderngl
import pyglet

from app.viewer.review import Review, Reviewed, read_designs
from core2d.errors import InkformError
from core2d.file_access import write_files
from render import image_files
from render.export.drawings import shortened
from render.gl.contexts import current_context
from render.gl.offscreen import read_image
from render.gl.renderer import Renderer
from render.gl.resources import Resources
from render.orbit import STANDARD_VIEWS, Pose

pyglet.options.shadow_window = False
pyglet.options.debug_gl = False

_SIZE = (1100, 800)
_REST_SECONDS = 0.18
_TEXT, _QUIET = (34, 39, 46), (92, 102, 115)
_LETTER = 10  # about how many pixels wide one of a design's name is
_KEYS = (
    "Drag: turn",
    "Space: turntable",
    "← →: design",
    "C: compare",
    "S: style",
    "K: ink",
    "0-6, V: views",
    "F: full screen",
    "P: screenshot",
)
_HELP = "    ".join([*_KEYS, "H: hide this"])


def review(names: Sequence[str], complain: Callable[[str], None]) -> int:
    """Show the files that can be read, and complain of each of the others. Returns the exit status."""
    designs = []
    for name in names:
        try:
            designs += read_designs(name)
        except InkformError as error:
            complain(str(error))
    if designs:
        Viewer(designs)
        pyglet.app.run(None)
    return int(len(designs) < len(names))


class Viewer:
    """It draws only when something has changed."""

    def __init__(self, designs: Sequence[Reviewed]) -> None:
        try:
            self.window = pyglet.window.Window(*_SIZE, "Inkform", resizable=True)  # by default, OpenGL 3.3
            self._context = current_context()
        except Exception as error:  # pyglet's errors share no base class
            raise InkformError(
                f"the viewer needs OpenGL 3.3 ({error})", "install or update the graphics driver"
            ) from error
        self.review = Review(designs, self.window.get_size())
        self._renderer, self._sized = Renderer(self._context), Resources()
        self._labels = [pyglet.text.Label(font_size=size, color=_QUIET, anchor_x="center") for size in (12, 10)]
        self._captions: dict[tuple[int, int], pyglet.text.Label] = {}
        self._picture: moderngl.Framebuffer | None = None
        self._drawn: object = None
        self._moved, self._help, self._said = 0.0, True, ("", 0.0)
        self.window.push_handlers(self)
        pyglet.clock.schedule_interval(self._tick, 1 / 60)

    def on_key_press(self, symbol: int, modifiers: int) -> bool:
        """Esc leaves full screen before it closes the window."""
        key, review, window = pyglet.window.key, self.review, self.window
        actions: dict[int, Callable[[], object]] = {
            key.SPACE: lambda: setattr(review, "spinning", not review.spinning),
            key.S: review.next_style,
            key.K: review.toggle_ink,
            key.C: review.compare,
            key.V: review.next_saved_view,
            key.P: self._screenshot,
            key.H: lambda: setattr(self, "_help", not self._help),
            key.Q: self.on_close,
            key.ESCAPE: partial(window.set_fullscreen, False) if window.fullscreen else self.on_close,
            **dict.fromkeys((key.RIGHT, key.PAGEDOWN), partial(review.step, 1)),
            **dict.fromkeys((key.LEFT, key.PAGEUP), partial(review.step, -1)),
            **dict.fromkeys((key.F, key.F11), partial(window.set_fullscreen, not window.fullscreen)),
            **dict.fromkeys((key._0, key.HOME), partial(review.look, Pose())),
            **{key._1 + number: partial(review.look_from, name) for number, name in enumerate(STANDARD_VIEWS)},
        }
        if symbol in actions:
            actions[symbol]()
        return True

    def on_mouse_drag(self, x: int, y: int, dx: int, dy: int, buttons: int, modifiers: int) -> None:
        """pyglet's y is up."""
        self._moved = monotonic()
        if buttons & pyglet.window.mouse.MIDDLE or modifiers & pyglet.window.key.MOD_SHIFT:
            self.review.move((0.0, 0.0), (dx, -dy))
        else:
            self.review.drag(dx, -dy)

    def on_mouse_scroll(self, x: int, y: int, scroll_x: float, scroll_y: float) -> None:
        """Zooms about the pointer."""
        self._moved = monotonic()
        self.review.move((x, self.window.height - y), factor=1.2**scroll_y)

    def on_expose(self) -> None:
        """The window's content was lost."""
        self._drawn = None

    def on_close(self) -> bool:
        """Ends the review."""
        pyglet.clock.unschedule(self._tick)
        self.window.close()
        pyglet.app.exit()
        return True

    def _tick(self, seconds: float) -> None:
        review, window = self.review, self.window
        if window.get_size() != review.frame.size:
            review.resize(window.get_size())
        review.tick(seconds)
        still = not review.spinning and monotonic() - self._moved > _REST_SECONDS
        said = self._said[0] if monotonic() < self._said[1] else _HELP * self._help
        title = f"{review.exhibit.name}   {review.index + 1} of {len(review.designs)}   {review.style}"
        title = "" if review.lineup else title
        state = review.placements, title, still, said, self._help
        if state == self._drawn or min(window.get_framebuffer_size()) < 1:
            return
        self._drawn = state
        window.switch_to()
        window.set_caption(f"{review.exhibit.name} - Inkform")
        width, height = window.get_framebuffer_size()
        picture, screen, gl = self._draw(still), self._context.screen, pyglet.gl
        screen.viewport = screen.scissor = (0, 0, width, height)
        screen.use()
        # moderngl's own copy goes by the size that the screen had at first.
        gl.glBindFramebuffer(gl.GL_READ_FRAMEBUFFER, picture.glo)
        gl.glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.GL_COLOR_BUFFER_BIT, gl.GL_NEAREST)
        self._context.enable_only(moderngl.BLEND)
        for label, text, y in zip(self._labels, (title * self._help, said), (window.height - 28, 14), strict=True):
            if (label.text, label.x, label.y) != (text, window.width // 2, y):
                label.text, label.position = text, (window.width // 2, y, 0)
            label.draw()
        self._draw_captions()
        window.flip()

    def _draw_captions(self) -> None:
        """Write each design's name and sizes under it, while they stand side by side."""
        lineup = self.review.lineup
        if lineup is None:
            return
        for index, ((left, _), (right, bottom)) in enumerate(lineup.cells.tolist()):
            exhibit, room = self.review.designs[index].exhibit, int((right - left) / _LETTER)
            for line, (text, size, colour) in enumerate(((exhibit.name, 12, _TEXT), (exhibit.sizes, 10, _QUIET))):
                if (index, line) not in self._captions:
                    self._captions[index, line] = pyglet.text.Label(font_size=size, color=colour, anchor_x="center")
                label, words = self._captions[index, line], shortened(text, room * 12 // size)
                place = (
                    round((left + right) / 2),
                    round(self.window.height - bottom + lineup.caption - 16 - 17 * line),
                    0,
                )
                if (label.text, label.position) != (words, place):
                    label.text, label.position = words, place
                label.draw()

    def _draw(self, still: bool) -> moderngl.Framebuffer:
        context, review, size = self._context, self.review, self.window.get_framebuffer_size()
        if self._picture is None or self._picture.size != size:
            self._sized.close()
            keep = self._sized.keep
            self._picture = keep(
                context.framebuffer(keep(context.renderbuffer(size)), keep(context.depth_renderbuffer(size)))
            )
        self._renderer.draw_together(self._picture, review.placements, smooth=still)
        return self._picture

    def _screenshot(self) -> None:
        self.window.switch_to()
        path = self.review.screenshot_path()
        try:
            write_files({path: image_files.png(read_image(self._draw(still=True)))})
            text = f"Saved {path.resolve()}"
        except InkformError as error:
            text = error.as_sentences()
        self._said = text, monotonic() + 4
