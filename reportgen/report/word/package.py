"""The parts of a .docx and the zip file that holds them. Nothing here asks the clock."""

import io
import zipfile
from datetime import datetime
from itertools import count

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.package import OpcPackage
from docx.opc.packuri import PackURI
from docx.opc.part import Part

from ...version import __version__
from ...zipping import NO_PARTICULAR_DAY, zipped
from ..document import Details
from .ooxml import legal
from .settings import LANGUAGE

_MOST_PROPERTY = 255
_KINDS = {
    "styles": (CONTENT_TYPE.WML_STYLES, RELATIONSHIP_TYPE.STYLES),
    "numbering": (CONTENT_TYPE.WML_NUMBERING, RELATIONSHIP_TYPE.NUMBERING),
    "settings": (CONTENT_TYPE.WML_SETTINGS, RELATIONSHIP_TYPE.SETTINGS),
    "fontTable": (CONTENT_TYPE.WML_FONT_TABLE, RELATIONSHIP_TYPE.FONT_TABLE),
    "theme": (CONTENT_TYPE.OFC_THEME, RELATIONSHIP_TYPE.THEME),
    "header": (CONTENT_TYPE.WML_HEADER, RELATIONSHIP_TYPE.HEADER),
    "footer": (CONTENT_TYPE.WML_FOOTER, RELATIONSHIP_TYPE.FOOTER),
}


class _MainPart(Part):
    """The part word/document.xml. Its content is set last, since it refers to all the other parts."""

    content = b""

    @property
    def blob(self) -> bytes:
        return self.content


class Package:
    """A Word file being built.

    It does not use python-docx's template, which has its own styles and an invalid part.
    """

    def __init__(self) -> None:
        self.ids = count(1)
        """Ids for shapes and bookmarks, which must be unique throughout the file."""
        self._package = OpcPackage()
        self._main = _MainPart(PackURI("/word/document.xml"), CONTENT_TYPE.WML_DOCUMENT_MAIN)
        self._package.relate_to(self._main, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
        self._images: dict[bytes, str] = {}

    def add(self, kind: str, content: bytes) -> str:
        """Returns the name by which the text refers to the new part."""
        if kind in ("header", "footer"):
            name = self._package.next_partname(f"/word/{kind}%d.xml")
        else:
            name = PackURI(f"/word/{kind}.xml")
        content_type, relationship = _KINDS[kind]
        return self._main.relate_to(Part(name, content_type, content), relationship)

    def add_image(self, content: bytes, kind: str) -> str:
        """`kind` is "png" or "jpeg"."""
        if content not in self._images:
            image = Part(PackURI(f"/word/media/image{len(self._images) + 1}.{kind}"), f"image/{kind}", content)
            self._images[content] = self._main.relate_to(image, RELATIONSHIP_TYPE.IMAGE)
        return self._images[content]

    def add_link(self, address: str) -> str:
        return self._main.relate_to(address, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)

    def saved(self, text: bytes, details: Details) -> bytes:
        self._main.content = text
        properties = self._package.core_properties
        properties.title = legal(f"{details.product}. {details.title}")[:_MOST_PROPERTY]
        properties.author = legal(details.organisation)[:_MOST_PROPERTY]
        properties.last_modified_by = f"reportgen {__version__}"
        properties.identifier = details.workbook_sha256
        properties.language = LANGUAGE
        properties.created = properties.modified = datetime(*NO_PARTICULAR_DAY)
        stamped = io.BytesIO()
        self._package.save(stamped)
        with zipfile.ZipFile(stamped) as archive:  # python-docx gives each member the present time
            return zipped({name: archive.read(name) for name in archive.namelist()})
