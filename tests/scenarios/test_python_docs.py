"""The examples of docs/python.md run."""

import contextlib
import io
import re

from harness import ROOT
from pythons import PythonCase


class Manual(PythonCase):
    def test_each_example_prints_a_result(self):
        text = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
        examples, names = re.findall(r"```python\n(.*?)```", text, re.S), {}
        self.assertGreater(len(examples), 4)
        for example in examples:
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                exec(example, names)
            self.assertRegex(printed.getvalue(), r"[1-9]", example)
