"""Loads each line of a file as KAZU's Document, and prints it as KAZU saves it."""
import sys

from kazu.data import Document

for line in open(sys.argv[1], encoding="utf-8", newline="\n"):
    document = Document.from_json(line)
    for section in document.sections:
        for entity in section.entities:
            spans = sorted(entity.spans, key=lambda span: span.start)
            words = " ".join(section.text[span.start : span.end] for span in spans)
            assert words == entity.match, f"{entity.match!r} stands on {words!r}"
    print(document.to_json())
