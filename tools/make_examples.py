"""Write input_examples/ from tools/examples/: `python -m tools.make_examples [NAME …]`, all when none is named."""

import io
import sys
import zipfile

from reportgen.assets import EXAMPLES as FOLDER
from reportgen.workbook.schema import EVERYDAY_SHEETS
from reportgen.workbook.writing.blank import blank_workbook

from .examples import Example, all_examples
from .own_sheets import with_own_sheets, with_pasted_list


def workbook_of(example: Example) -> bytes:
    filled = blank_workbook({*EVERYDAY_SHEETS, *example}, example)
    return with_own_sheets(with_pasted_list(filled, example), example)


def main(names: list[str]) -> None:
    examples = all_examples()
    for name in names or examples:
        path, content = FOLDER / f"{name}.xlsx", workbook_of(examples[name])
        if not path.exists() or _parts(path.read_bytes()) != _parts(content):
            path.write_bytes(content)
            print(f"wrote {path.name}")


def _parts(content: bytes) -> dict[str, bytes]:
    """All but the dates, so that an unchanged example is not written again."""
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        return {name: package.read(name) for name in package.namelist() if name != "docProps/core.xml"}


if __name__ == "__main__":
    main(sys.argv[1:])
