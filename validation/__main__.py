"""Run the named comparisons, or all of them. The exit status is 1 if the manual's figures have drifted from theirs."""

import importlib
import io
import sys
from contextlib import redirect_stdout

import validation
from validation.drift import drifted, stray_markers


class _Echo(io.StringIO):
    def write(self, text: str) -> int:
        print(text, end="", file=sys.__stdout__, flush=True)
        return super().write(text)


def main(topics: list[str]) -> int:
    known = validation.topics()
    if unknown := [topic for topic in topics if topic not in known]:
        sys.exit(f"{unknown[0]!r} is not a topic. Choose from {', '.join(known)}.")
    faults = [f"STRAY MARKER {marker}" for marker in stray_markers(known)]
    for topic in topics or known:
        print(f"== {topic}", flush=True)
        with redirect_stdout(_Echo()) as printed:
            importlib.import_module(f"validation.{topic}").main()
        faults += [f"DRIFTED {row}" for row in drifted(topic, printed.getvalue())]
    for fault in faults:
        print(fault)
    return int(bool(faults))


if __name__ == "__main__":
    if not validation.SHARED.is_dir():
        sys.exit("The reference data is expected in a folder `shared` beside the checkout.")
    sys.exit(main(sys.argv[1:]))
