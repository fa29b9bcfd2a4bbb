"""What the launchers do once the project is installed: reports in every format that works on this machine.

Workbooks dropped on a launcher are built where they lie. With none, the inbox is watched.
"""

import os
import sys
from contextlib import suppress
from pathlib import Path

from reportgen.cli import commands, desktop, doctor, terminal

ROOT = Path(__file__).resolve().parents[1]
INBOX, OUTPUT = ROOT / "inbox", ROOT / "output"
BLANK, FULL_BLANK = ROOT / "blank.xlsx", ROOT / "blank-full.xlsx"


def command(dropped: list[str], formats: list[str]) -> list[str]:
    what = ["build", *(str(Path(path).absolute()) for path in dropped)] if dropped else ["watch", str(INBOX)]
    return [*what, "-o", str(OUTPUT), "--format", ",".join(formats), "--open"]


def show_folder(folder: Path) -> None:
    if desktop.IS_WINDOWS or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"):
        with suppress(OSError):
            desktop.show(folder)


def main(dropped: list[str]) -> None:
    commands.prepare_process()
    terminal.say("Проверка установки…")
    formats = doctor.working_formats()
    if not {"pdf", "docx"} & set(formats):
        sys.exit(commands.Exit.WRONG_CALL)
    if not dropped:
        INBOX.mkdir(exist_ok=True)
        for path, options in ((BLANK, []), (FULL_BLANK, ["--full"])):
            if not path.exists():
                commands.run(["new", str(path), *options])
        terminal.say(
            f"Заполните копию книги {BLANK.name} (основные листы), {FULL_BLANK.name} (все листы) или примера из папки "
            "input_examples и сохраните ее в inbox."
        )
        show_folder(INBOX)
    sys.exit(commands.run(command(dropped, formats)))


if __name__ == "__main__":
    main(sys.argv[1:])
