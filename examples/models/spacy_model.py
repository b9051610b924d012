"""Lets a spaCy pipeline suggest in Referent.

As a command in referent.json:  python spacy_model.py en_core_web_sm
To write a file of predictions: python spacy_model.py en_core_web_sm texts/*.txt > predictions.jsonl
"""

import json
import sys
from pathlib import Path

import spacy

model, *files = sys.argv[1:]
nlp = spacy.load(model)

requests = ({"id": file, "text": Path(file).read_text("utf-8-sig")} for file in files)
for request in requests if files else map(json.loads, sys.stdin):
    doc = nlp(request["text"])
    ents = [
        # An entity linker sets kb_id, and an entity ruler's patterns set id.
        {"start": e.start_char, "end": e.end_char, "label": e.label_, "kb_id": e.kb_id_ or e.id_}
        for e in doc.ents
    ]
    print(json.dumps({"id": request.get("id"), "text": doc.text, "ents": ents}), flush=True)
