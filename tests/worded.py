"""A Word file read back as a reader sees it, with none of the printer's code."""

import hashlib
import io
import re
import zipfile
from collections import Counter
from dataclasses import dataclass
from functools import cache, cached_property

from books import calculation, content
from lxml import etree
from openxml_audit import OpenXmlValidator

from reportgen.report import word
from reportgen.report.compose import compose

NAMES = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "m": "http://schemas.openxmlformats.org/officeDocument/2006/math",
    "r": "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
    "a": "http://schemas.openxmlformats.org/drawingml/2006/main",
    "wp": "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
    "wps": "http://schemas.microsoft.com/office/word/2010/wordprocessingShape",
    "v": "urn:schemas-microsoft-com:vml",
}
_SIGNS = {"br": "\n", "tab": "\t", "noBreakHyphen": "-"}


def find(element, path):
    return element.xpath(path, namespaces=NAMES)


def value(element, path):
    return find(element, f"string({path})")


def name_of(element):
    return etree.QName(element).localname


def text_of(paragraph):
    """Without its equations, and without the text of its drawings."""
    leaves = find(paragraph, "(w:r | w:hyperlink/w:r)/*")
    return "".join(each.text if name_of(each) == "t" else _SIGNS.get(name_of(each), "") for each in leaves)


def typed_text_of(paragraph):
    """The text that stays as it is when fields are updated. Each field is shown as «¤»."""
    text, depth = "", 0
    for each in find(paragraph, "(w:r | w:hyperlink/w:r)/*"):
        kind = value(each, "@w:fldCharType")
        depth += (kind == "begin") - (kind == "end")
        text += "¤" if kind == "end" else each.text if name_of(each) == "t" and not depth else ""
    return re.sub(r"[А-Я]\.¤", "¤", text)


def squeezed(text):
    return re.sub(r"[\s\u00ad]", "", text).replace("\u2011", "-")


def fields_of(root):
    """Each field's instruction and the value that it shows."""
    opened, found = [], []
    for each in find(root, ".//w:fldChar | .//w:instrText | .//w:t"):
        kind = value(each, "@w:fldCharType") or name_of(each)
        if kind == "begin":
            opened.append(["", ""])
        elif kind == "end":
            found.append(tuple(opened.pop()))
        elif opened and kind != "separate":
            opened[-1][kind == "t"] += each.text.strip()
    assert not opened
    return found


@dataclass
class Worded:
    document: object
    content: bytes

    @cached_property
    def files(self):
        with zipfile.ZipFile(io.BytesIO(self.content)) as archive:
            return {name: archive.read(name) for name in archive.namelist()}

    def part(self, name):
        return etree.fromstring(self.files[f"word/{name}"])

    def related(self, identifier):
        target = value(self.part("_rels/document.xml.rels"), f"*[@Id='{identifier}']/@Target")
        return self.files[f"word/{target}"]

    @cached_property
    def body(self):
        return self.part("document.xml")[0]

    @cached_property
    def styles(self):
        return {value(style, "@w:styleId"): style for style in find(self.part("styles.xml"), "w:style")}

    def styled(self, paragraph, path):
        """A property of the paragraph itself, or else of the nearest of its styles that has it."""
        holder = paragraph
        while holder is not None and not find(holder, path):
            holder = self.styles.get(value(holder, "w:pPr/w:pStyle/@w:val | w:basedOn/@w:val"))
        return None if holder is None else find(holder, path)[0]

    @cached_property
    def paragraphs(self):
        """Those of the text, each with the number that its list comes to. The contents are left out."""
        lists, counts, numbers = self.part("numbering.xml"), Counter(), {}
        for paragraph in find(self.body, ".//w:p[not(ancestor::w:txbxContent or ancestor::w:sdt)]"):
            numbers[paragraph] = ""
            listed = self.styled(paragraph, "w:pPr/w:numPr")
            if listed is None or (key := value(listed, "w:numId/@w:val")) == "0":
                continue
            level = int(value(listed, "w:ilvl/@w:val"))
            kind = value(lists, f"w:num[@w:numId={key}]/w:abstractNumId/@w:val")
            [rule] = find(lists, f"w:abstractNum[@w:abstractNumId={kind}]/w:lvl[@w:ilvl={level}]")
            counts[key, level] = counts[key, level] + 1 if counts[key, level] else int(value(rule, "w:start/@w:val"))
            counts[key, level + 1] = 0
            pattern = value(rule, "w:lvlText/@w:val")
            numbers[paragraph] = pattern.replace("%1", str(counts[key, 0])).replace("%2", str(counts[key, 1]))
        return numbers

    @property
    def lines(self):
        return [f"{number} {text_of(paragraph)}".strip() for paragraph, number in self.paragraphs.items()]

    def paragraph(self, words):
        return next(each for each in self.paragraphs if words in text_of(each))

    def margin(self, section, kind, which="default"):
        """A section's header or footer."""
        section = find(self.body, ".//w:sectPr")[section]
        return etree.fromstring(self.related(value(section, f"w:{kind}Reference[@w:type='{which}']/@r:id")))

    def faults(self, folder):
        (folder / "audited.docx").write_bytes(self.content)
        return [str(error) for error in OpenXmlValidator().validate(folder / "audited.docx").errors]


def composed(book, templates=None):
    workbook = content(book)
    return compose(calculation(workbook), hashlib.sha256(workbook).hexdigest(), templates)


@cache
def worded(book, templates=None):
    document = composed(book, templates)
    return Worded(document, word.render(document))
