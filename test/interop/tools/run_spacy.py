"""Runs an entity ruler on a gold corpus, saves its output in each of spaCy's ways, and scores it.

Usage: run_spacy.py GOLD.jsonl PATTERNS.json. Prints spaCy's own scores.
"""

import json
import sys

import spacy
from spacy import displacy
from spacy.scorer import Scorer
from spacy.training import Example

with open(sys.argv[1], encoding="utf-8") as lines:
    gold = [json.loads(line) for line in lines]
with open(sys.argv[2], encoding="utf-8") as file:
    patterns = json.load(file)

nlp = spacy.blank("en")
nlp.add_pipe("entity_ruler").add_patterns(patterns)
docs = [nlp(record["text"]) for record in gold]

span_nlp = spacy.blank("en")
span_nlp.add_pipe("span_ruler", config={"spans_key": "sc"}).add_patterns(patterns)
span_docs = [span_nlp(record["text"]) for record in gold]


def linked(doc):
    """A ruler sets `id`. An entity linker would set `kb_id`, which the scorer compares."""
    copy = doc.copy()
    copy.ents = [copy.char_span(e.start_char, e.end_char, e.label_, e.id_) for e in doc.ents]
    return copy


def save(name, records):
    with open(name, "w", encoding="utf-8") as file:
        file.writelines(json.dumps(record) + "\n" for record in records)


save("ents.jsonl", (doc.to_json() for doc in docs))
save("spans.jsonl", (doc.to_json() for doc in span_docs))
save("displacy-ents.jsonl", (displacy.parse_ents(linked(doc)) for doc in docs))
save("displacy-spans.jsonl", (displacy.parse_spans(doc) for doc in span_docs))


def reference(record):
    doc = nlp.make_doc(record["text"])
    doc.ents = doc.spans["sc"] = [
        doc.char_span(*mention["spans"][0], mention["class"], "|".join(mention.get("ids", [])))
        for mention in record["mentions"]
    ]
    return doc


def score(system, spans_of):
    examples = [Example(doc, reference(record)) for doc, record in zip(system, gold)]
    # By default the scorer drops a span that overlaps an earlier one.
    scores = Scorer.score_spans(
        examples, "x", getter=lambda doc, _: spans_of(doc), allow_overlap=True
    )
    return {"precision": scores["x_p"], "recall": scores["x_r"], "fscore": scores["x_f"]}


def by_link(doc):
    return [doc.char_span(e.start_char, e.end_char, e.kb_id_) for e in doc.ents if e.kb_id_]


scores = {
    "ents": score(docs, lambda doc: doc.ents),
    "spans": score(span_docs, lambda doc: doc.spans["sc"]),
    "links": score([linked(doc) for doc in docs], by_link),
}
print(json.dumps(scores))
