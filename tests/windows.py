"""Getting the editor's window to where a test starts."""


def open_at_solid(designer, document, name):
    """Open a document that has a solid. Its sketch's clean lines are not found until a test goes to the sheet."""
    designer.desk.choose(lines=False)
    designer.desk.begin(document, name, None)
    designer.desk.choose(lines=True)
    designer.wait()
