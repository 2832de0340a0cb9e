"""Names that people typed, as they can stand in any file."""

import unicodedata


def one_line(name: str) -> str:
    """Without line breaks, control characters and the stray halves of characters, which XML forbids."""
    barred = ("Cc", "Cs", "Cn", "Zl", "Zp")
    return " ".join("".join(" " if unicodedata.category(letter) in barred else letter for letter in name).split())
