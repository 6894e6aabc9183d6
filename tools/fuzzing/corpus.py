"""The inputs that mutation starts from, taken from the project's own Lua files."""

import re
from dataclasses import dataclass
from typing import List

from tools.building.locations import CHECKOUT

FOLDERS = ("tests/lua", "bench", "examples")
C_PROGRAMS = "tests/ffi/programs"
C_TEXT = re.compile(rb"\[\[(.*?)\]\]", re.DOTALL)
MAX_PARAGRAPH = 4000
STRING = re.compile(rb""""((?:[^"\\\n]|\\.){1,60})"|'((?:[^'\\\n]|\\.){1,60})'""")
NUMERAL = re.compile(rb"\b\d[\w.]*(?:[eEpP][-+]\d+)?")


@dataclass(frozen=True)
class Corpus:
    paragraphs: List[bytes]
    strings: List[bytes]
    patterns: List[bytes]
    formats: List[bytes]
    numerals: List[bytes]
    declarations: List[bytes]


def read_corpus() -> Corpus:
    files = [path.read_bytes() for folder in FOLDERS
             for path in sorted((CHECKOUT / folder).rglob("*.lua"))]
    strings = sorted({found[1] or found[2] for text in files for found in STRING.finditer(text)})
    return Corpus(
        paragraphs=[part[:MAX_PARAGRAPH] for text in files for part in text.split(b"\n\n")],
        strings=strings,
        patterns=[text for text in strings if re.search(rb"%[a-z][-+*]|%[bf1]|\[\^|\(\.", text)],
        formats=[text for text in strings if re.search(rb"%[-+ #\d.]*[dfgsqxec]", text)],
        numerals=sorted({numeral for text in files for numeral in NUMERAL.findall(text)}),
        declarations=[line for path in sorted((CHECKOUT / C_PROGRAMS).glob("*.lua"))
                      for text in C_TEXT.findall(path.read_bytes())
                      for line in text.splitlines() if line.strip()])
