import pytest
from books import A1, content


class Place:
    """A folder of workbooks and a folder of reports."""

    def __init__(self, root):
        self.books, self.output = root / "книги", root / "отчеты"
        self.books.mkdir()
        self.build = ["build", self.books, "-o", self.output]

    def put(self, name, minutes=2):
        """Example А1 with another time to replace a block; words in its place make an error."""
        path = self.books / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content(A1.replace("УС | 2", f"УС | {minutes}")))
        return path

    def history(self, name):
        return [
            {file.name: file.read_bytes() for file in entry.iterdir()}
            for entry in sorted((self.output / "history" / name).glob("*"))
        ]


@pytest.fixture
def place(tmp_path):
    return Place(tmp_path)
