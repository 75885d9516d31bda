"""Comparing text without regard to case, accents or spacing."""

import re
import unicodedata

# Combining accents, and format characters such as the soft hyphen and the byte-order mark.
_UNSEEN = ("Mn", "Cf")
# What keyboards and word processors put for the apostrophe in D'Ávila, and for the hyphen.
APOSTROPHES = "[`´‘’ʼ′]"
HYPHENS = "[\u2010\u2011]"


def fold(text: str) -> str:
    """Lower case, no accents, single spaces, plain apostrophes and hyphens."""
    if not text.isascii():
        text = re.sub(HYPHENS, "-", re.sub(APOSTROPHES, "'", text))
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if unicodedata.category(c) not in _UNSEEN)
    return " ".join(text.replace("`", "'").lower().split())


def slug(text: object) -> str:
    """A header as an identifier: 'Data de Distribuição' becomes 'data_de_distribuicao'."""
    return re.sub(r"[\W_]+", "_", fold(str(text))).strip("_")
