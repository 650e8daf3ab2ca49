"""Run the named comparisons, or all of them. The exit status is 1 if the manual's figures have drifted from theirs."""

import importlib
import io
import pkgutil
import sys
from contextlib import redirect_stdout

import validation
from validation.drift import drifted


class _Echo(io.StringIO):
    def write(self, text: str) -> int:
        print(text, end="", file=sys.__stdout__, flush=True)
        return super().write(text)


def main(topics: list[str]) -> int:
    found = [module.name for module in pkgutil.iter_modules(validation.__path__) if module.name != "__main__"]
    stale = []
    for topic in topics or found:
        module = importlib.import_module(f"validation.{topic}")
        if hasattr(module, "main"):
            print(f"== {topic}")
            with redirect_stdout(_Echo()) as printed:
                module.main()
            stale += drifted(topic, printed.getvalue())
    for row in stale:
        print(f"DRIFTED {row}")
    return int(bool(stale))


if __name__ == "__main__":
    if not validation.SHARED.is_dir():
        sys.exit("The reference data is expected in a folder `shared` beside the checkout.")
    sys.exit(main(sys.argv[1:]))
