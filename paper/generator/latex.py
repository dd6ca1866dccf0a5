"""Text and numbers as LaTeX that needs only the Computer Modern fonts."""
from __future__ import annotations

import unicodedata
from typing import Iterable, Sequence

from .lookup import Figure, digits

NOT_MEASURED = r"\textit{not measured}"

ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"',
           "\u030a": "r", "\u030c": "v", "\u0327": "c"}
SIGNS = {"°": r"$^\circ$", "×": r"$\times$", "−": "$-$", "≤": r"$\le$", "≥": r"$\ge$",
         "·": r"$\cdot$", "ß": r"\ss{}", "%": r"\%", "&": r"\&", "#": r"\#",
         "-": "-{}", "[": "{[}", "]": "{]}", "*": "{*}"}


def escape_character(character: str) -> str:
    if character in SIGNS:
        return SIGNS[character]
    if character in '\\{}$^_~<>|"`':
        return rf"\texttt{{\char{ord(character)}}}"
    if " " <= character <= "~":
        return character
    parts = unicodedata.normalize("NFD", character)
    base, marks = parts[0], parts[1:]
    if base.isascii() and base.isalpha() and marks in ACCENTS:
        return rf"\{ACCENTS[marks]}{{{base}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"


def escape(text: str) -> str:
    return "".join(map(escape_character, unicodedata.normalize("NFC", text)))


def code(text: str) -> str:
    return rf"\texttt{{{escape(text)}}}"


def fixed(value: float, decimals: int) -> str:
    return f"{round(value, decimals) + 0.0:.{decimals}f}".replace("-", "$-$")


def rounded(value: float) -> str:
    """Two or three digits."""
    return fixed(value, digits(value))


def times(ratio: float) -> str:
    return rounded(ratio) + r"$\times$"


def decibels(value: float) -> str:
    return fixed(value, 1 if abs(value) >= 1 else 2) + r"\,dB"


def signed(value: float, decimals: int) -> str:
    return ("$+$" if round(value, decimals) > 0 else "") + fixed(value, decimals)


def percent(share: float) -> str:
    return fixed(100 * share, 0 if abs(share) >= 0.1 else 1) + r"\%"


def degrees(angle: float) -> str:
    return rf"${angle:g}^\circ$"


def size(byte_count: float) -> str:
    return rounded(byte_count / 1e6) + r"\,MB" if byte_count >= 1e6 else \
        rounded(byte_count / 1e3) + r"\,kB"


def with_unit(figure: Figure) -> str:
    """As the page and the docs give it: a ratio with its interval, or signed decibels."""
    if figure.unit == "dB":
        return signed(figure.value, 1) + r"\,dB"
    if not figure.unit:
        return f"{figure.value:g}" if figure.value == int(figure.value) else rounded(figure.value)
    if not figure.interval:
        return times(figure.value)
    low, high = (fixed(end, digits(figure.value)) for end in figure.interval)
    return f"{times(figure.value)}~({low}--{high})"


def tabular(columns: str, headings: Iterable[str], rows: Iterable[Sequence[str]]) -> str:
    """Each heading is a whole line of the table."""
    lines = [rf"\begin{{tabular}}{{@{{}}{columns}@{{}}}}", r"\toprule", *headings, r"\midrule"]
    lines += [" & ".join(row) + r" \\" for row in rows]
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}"])
