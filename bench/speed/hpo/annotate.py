"""FastHPOCR's turn: python3 annotate.py INDEX_FOLDER PUBTATOR_FILE OUT_FILE"""

import sys
from pathlib import Path

from FastHPOCR.HPOAnnotator import HPOAnnotator

folder, corpus, out = sys.argv[1:]
annotator = HPOAnnotator(Path(folder, "hp.index"))
count = 0
with open(out, "w", encoding="utf-8") as file:
    for record in Path(corpus).read_text(encoding="utf-8").strip("\n").split("\n\n"):
        (name, _, title), (_, _, abstract) = (line.split("|", 2) for line in record.split("\n"))
        for annotation in annotator.annotate(f"{title}\n{abstract}"):
            file.write(f"{name}\t{annotation.toString()}\n")
            count += 1
print(count)
