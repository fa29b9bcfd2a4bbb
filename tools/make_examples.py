"""Write input_examples/: the blank workbook, filled with the data of `example_data`."""

import io
import zipfile

from reportgen.assets import EXAMPLES as FOLDER
from reportgen.workbook.schema import EVERYDAY_SHEETS
from reportgen.workbook.writing.blank import blank_workbook

from .example_data import EXAMPLES, Example


def workbook_of(example: Example) -> bytes:
    return blank_workbook({*EVERYDAY_SHEETS, *example}, example)


def main() -> None:
    for name, example in EXAMPLES.items():
        path, content = FOLDER / f"{name}.xlsx", workbook_of(example)
        if not path.exists() or _parts(path.read_bytes()) != _parts(content):
            path.write_bytes(content)
            print(f"wrote {path.name}")


def _parts(content: bytes) -> dict[str, bytes]:
    """All but the dates, so that an unchanged example is not written again."""
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        return {name: package.read(name) for name in package.namelist() if name != "docProps/core.xml"}


if __name__ == "__main__":
    main()
