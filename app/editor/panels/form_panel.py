"""What can be said of the chosen strokes, and pictures of the forms that they could have."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QImage, QPixmap
from PySide6.QtWidgets import QGridLayout, QToolButton

from app.document import correcting
from app.editor.chosen_ink import PICTURE_SIZE, FormPreview
from app.editor.panels.panel import Panel
from recon3d.makes import MAKES

_COLUMNS = 2


class FormsPanel(Panel):
    """Some rows within the panel of Correct, which show while strokes are chosen."""

    def fill(self) -> None:
        self.column.setContentsMargins(0, 0, 0, 0)
        self.heading("Chosen strokes")
        self.buttons(["one_part", "one_of_pair", "no_part", "scaffolding"])
        self._note = self.remark()
        grid = QGridLayout()
        grid.setSpacing(4)
        self.column.addLayout(grid)
        self.forms: list[QToolButton] = []
        """A button for each form, likeliest first. That of the present form is checked."""
        for rank in range(len(MAKES)):
            button = self.plain_button("")
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            button.setIconSize(QSize(*PICTURE_SIZE))
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.setCheckable(True)
            button.clicked.connect(partial(self._take, rank))
            grid.addWidget(button, *divmod(rank, _COLUMNS))
            self.forms.append(button)
        self._shown: list[FormPreview] | None = None

    def refresh(self) -> None:
        chosen = self.desk.chosen
        if chosen.forms is None:
            self._note.setText("Trying forms…" if chosen.worker.progress else "")
        else:
            self._note.setText("Or choose its form. The likeliest is first." if chosen.forms else "They fit no form.")
        makes, present = [each.make for each in chosen.forms or ()], chosen.make
        for rank, button in enumerate(self.forms):
            button.setVisible(rank < len(makes))
            button.setChecked(rank < len(makes) and makes[rank] == present)
        if chosen.forms is not self._shown:
            self._shown = chosen.forms
            for button, (make, picture) in zip(self.forms, chosen.forms or (), strict=False):
                width, height = picture.size
                image = QImage(picture.tobytes(), width, height, 3 * width, QImage.Format.Format_RGB888)
                button.setIcon(QIcon(QPixmap.fromImage(image.copy())))
                button.setText(MAKES[make])

    def _take(self, rank: int) -> None:
        chosen = self.desk.chosen
        if chosen.ink and chosen.forms:
            part = replace(chosen.ink, make=chosen.forms[rank].make)
            self.desk.edits.correct("Choose Form", lambda document: correcting.state_parts(document, [part]), keep=True)
        self.refresh()  # the click has toggled the button, even if the form was refused
