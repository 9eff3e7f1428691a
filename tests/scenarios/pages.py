"""What the tests of reports share."""

import html
import re
from pathlib import Path
from xml.etree import ElementTree

from harness import Case

ODD_NAME = '</script><b>&"x'
ODD_POSITIONS = 'name,x,y\n"</script><b>&""x",0,0\nb,10,0\nc,5,8\nd,20,9\n'


class PageCase(Case):
    def words(self, name: str) -> str:
        """The text of a page, once it is known to hold no NaN and to need no other file."""
        source = (self.folder / name).read_text(encoding="utf-8")
        source = re.sub(r"<script>.*?</script>", "", source, flags=re.DOTALL)
        self.assertIsNone(re.search(r"\b(nan|inf)\b|\(null\)|\{\{", source, flags=re.IGNORECASE))
        self.assertEqual(re.findall(r'(?:src|href)="(?!#|data:)[^"]*"', source), [])
        source = re.sub(r"<(script|style).*?</\1>", "", source, flags=re.DOTALL)
        return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", source)).split())

    def figures(self, folder: str) -> dict[str, list[str]]:
        """The texts in each figure, once it is known to be well formed and to have its CSV."""
        found = {}
        for path in sorted(Path(self.folder, folder).glob("*.svg")):
            self.assertTrue(path.with_suffix(".csv").is_file())
            found[path.stem] = [text for text in ElementTree.parse(path).getroot().itertext()
                                if text.strip()]
        return found

    def points(self, name: str, series: str) -> list[list[str]]:
        """The x, y, low and high of one series of a figure's CSV."""
        return [list(row.values())[1:] for row in self.rows(name) if row["series"] == series]
