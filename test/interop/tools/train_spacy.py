"""Trains spaCy's entity recognizer and span categorizer for one step on the DocBins of a release.

Usage: train_spacy.py SCRIPT, in the release's folder. SCRIPT makes the DocBins, as the manual shows.
Prints what spaCy finds in them, and the losses.
"""

import json
import runpy
import sys

import spacy
from spacy.tokens import Doc, DocBin
from spacy.training import Corpus

runpy.run_path(sys.argv[1])

nlp = spacy.blank("en")


def describe(spans):
    return [[span.start_char, span.end_char, span.label_, span.kb_id_] for span in spans]


found = {}
for part in ("train", "dev", "test"):
    with open(f"{part}.jsonl", encoding="utf-8") as lines:
        records = [json.loads(line) for line in lines]
    for record, doc in zip(records, DocBin().from_disk(f"{part}.spacy").get_docs(nlp.vocab)):
        Doc(nlp.vocab).from_json(record, validate=True)
        found[record["id"]] = {
            "text": doc.text,
            "ents": describe(doc.ents),
            "spans": describe(doc.spans["sc"]),
        }

spacy.util.fix_random_seed(0)
nlp.add_pipe("ner")
nlp.add_pipe("spancat")
examples = list(Corpus("train.spacy")(nlp))
nlp.initialize(lambda: examples)
losses = nlp.update(examples)
print(json.dumps({"documents": found, "losses": losses}, default=float))
