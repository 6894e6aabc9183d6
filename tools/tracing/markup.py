"""Builds HTML in which every plain string stays text."""

import html
from typing import Iterable, Union


class Markup(str):
    """A string that is HTML already."""


Content = Union[str, Iterable[str]]


def element(tag: str, *contents: Content, **attributes: str) -> Markup:
    """An attribute's name may end in an underscore, as `class_` must."""
    pieces = (piece for content in contents
              for piece in ([content] if isinstance(content, str) else content))
    inner = "".join(piece if isinstance(piece, Markup) else _escaped(piece) for piece in pieces)
    settings = "".join(f' {name.rstrip("_")}="{_escaped(value)}"'
                       for name, value in attributes.items())
    return Markup(f"<{tag}{settings}>{inner}</{tag}>")


def _escaped(text: str) -> str:
    return html.escape(text.encode("utf-8", "replace").decode().replace("\0", "\ufffd"))
