"""Tables as booktabs LaTeX. Every cell is plain text and is escaped."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from javert.exhibits.exhibit import Exhibit
from javert.io.results import STAMP

_ESCAPES = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "|": r"\textbar{}",
    "<": "$<$",
    ">": "$>$",
    "−": "$-$",
    "²": "$^2$",
    "≥": r"$\geq$",
    "≤": r"$\leq$",
    "–": "--",
    "τ": r"$\tau$",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "\n": " ",
}
# The most characters in a row that fit an article's page, in each font and with each gap between columns.
_SIZES = [(78, "footnotesize", 4), (98, "scriptsize", 2.5), (103, "scriptsize", 1), (math.inf, "tiny", 1.5)]


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numbers: pd.DataFrame  # unrounded, for the CSV
    rules_before: Sequence[int] = ()
    remark: str = ""


def of_results(results: pd.DataFrame) -> Table:
    """From `Estimate.table`. Each effect is named on the first of its lines."""
    effects = results.index.get_level_values(0)
    names = effects.where(~effects.duplicated(), "")
    rows = [
        [name, *(cell.replace("-", "−") for cell in cells)]
        for name, cells in zip(names, results.to_numpy(), strict=True)
    ]
    return Table(["", *results.columns], rows, results)


def escape(text: str) -> str:
    """pdfLaTeX stops at letters outside Latin-1, so those lose their accents or become '?'."""

    def one(character: str) -> str:
        if character in _ESCAPES:
            return _ESCAPES[character]
        if character.isprintable() and ord(character) < 256:
            return character
        return unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode().strip("\\{}%#$&_^~") or "?"

    return "".join(map(one, text))


def _cell(text: str) -> str:
    if starred := re.fullmatch(r"(.*\d)(\*{1,3})", text):
        return f"{escape(starred[1])}$^{{{starred[2]}}}$"
    return escape(text).replace("Y{*}", "Y$^*$")


def number(value: float, digits: int = 0) -> str:
    return "" if math.isnan(value) else f"{value:z,.{digits}f}".replace("-", "−")


def percent(share: float, digits: int = 1) -> str:
    return number(100 * share, digits)


def in_parentheses(se: float, digits: int) -> str:
    return "" if math.isnan(se) else f"({number(se, digits)})"


def _caption(title: str, label: str, simulated: bool) -> str:
    if simulated:
        title += " (simulated data)"
    return rf"\centering\caption{{{escape(title)}}}\label{{{label}}}"


def _note(note: str, simulated: bool) -> str:
    warning = rf"\textbf{{{STAMP}.}} " if simulated else ""
    return rf"\parbox{{0.92\linewidth}}{{\scriptsize {warning}\emph{{Note:}} {escape(note)}}}"


def figure_float(exhibit: Exhibit, note: str, simulated: bool) -> str:
    size = r"width=\linewidth,height=0.68\textheight,keepaspectratio"
    lines = [
        r"% Needs \usepackage{graphicx}. The path is from the run's folder; elsewhere, name that in \graphicspath.",
        r"\begin{figure}[htbp]",
        rf"\renewcommand{{\thefigure}}{{{exhibit.label.split()[1]}}}",
        _caption(exhibit.title, exhibit.name, simulated),
        rf"\smallskip\includegraphics[{size}]{{{exhibit.files['pdf']}}}\par\smallskip",
        _note(note, simulated),
        r"\end{figure}",
    ]
    return "\n".join(lines) + "\n"


def to_latex(table: Table, exhibit: Exhibit, note: str, simulated: bool) -> str:
    return table_float(table, exhibit.title, exhibit.name, note, simulated, exhibit.label.split()[1])


def table_float(table: Table, title: str, label: str, note: str, simulated: bool, numbered: str = "") -> str:
    """Without `numbered`, LaTeX counts the table itself."""

    def row(cells: Sequence[str]) -> str:
        return " & ".join(map(_cell, cells)) + r" \\"

    body = []
    for position, cells in enumerate(table.rows):
        if position in table.rules_before:
            body.append(r"\midrule")
        body.append(row(cells))
    width = sum(max(map(len, column)) + 2 for column in zip(table.header, *table.rows, strict=True))
    font, gap = next((font, gap) for most, font, gap in _SIZES if width <= most)
    lines = [r"% Needs \usepackage{booktabs}.", r"\begin{table}[htbp]"]
    if numbered:
        lines.append(rf"\renewcommand{{\thetable}}{{{numbered}}}")
    lines += [
        _caption(title, label, simulated),
        rf"\smallskip\{font}\setlength{{\tabcolsep}}{{{gap}pt}}",
        rf"\begin{{tabular}}{{l{'c' * (len(table.header) - 1)}}}",
        r"\toprule",
        row(table.header),
        r"\midrule",
        *body,
        r"\bottomrule",
        r"\end{tabular}\par\smallskip",
        _note(note, simulated),
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"
