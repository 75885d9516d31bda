"""Linking the report's technical terms to their definitions, which come from docs/glossary.md."""

import re

from markupsafe import Markup, escape

from javert.resources import ROOT

GLOSSARY = ROOT / "docs/glossary.md"
# These are defined there, but read well enough without a link.
_EVERYDAY = {"Treatment", "Event", "Distribution", "Profile", "Cell"}


def definitions() -> dict[str, str]:
    entries = re.findall(r"^### (.*)\n((?:.+\n)+)", GLOSSARY.read_text(encoding="utf-8"), re.MULTILINE)
    return {term: " ".join(text.split()) for term, text in entries}


class Glossary:
    """One page's links. `used` holds the anchor and definition of each term that has been linked so far."""

    def __init__(self) -> None:
        self._definitions = {term: text for term, text in definitions().items() if term not in _EVERYDAY}
        # Within a sentence a term has a small first letter, unless it is an abbreviation.
        self._terms = {form: term for term in self._definitions for form in (term, term[0].lower() + term[1:])}
        self.used: dict[str, tuple[str, Markup]] = {}

    def link(self, html: str) -> str:
        """The same HTML, which must have no tags, with a link at each term's first use on the page."""
        return re.sub(rf"\b(?:{'|'.join(map(re.escape, self._terms))})\b", self._first_use, html)

    def _first_use(self, found: re.Match[str]) -> str:
        if (term := self._terms[found[0]]) in self.used:
            return found[0]
        anchor = "term_" + re.sub(r"\W", "_", term)
        text = re.sub(r"`(.*?)`", r"<code>\1</code>", str(escape(self._definitions[term].replace("*", ""))))
        self.used[term] = anchor, Markup(text)
        return f'<a class="term" href="#{anchor}">{found[0]}</a>'
