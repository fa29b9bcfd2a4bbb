"""Users' text stays text, wherever it is shown or written."""

import re

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Text without the characters that steer a terminal, reorder a line or are illegal in XML."""
    return _CONTROL.sub("", text)
