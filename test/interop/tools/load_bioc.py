"""Prints what the bioc package finds in a PubTator, BioC XML or BioC JSON file, as JSON."""
import json
import sys

import bioc
from bioc import biocjson, biocxml, pubtator


def from_pubtator(file):
    return [
        {
            "id": document.pmid,
            "mentions": [
                [document.text[each.start : each.end], each.type, each.id]
                for each in document.annotations
            ],
            "relations": [[each.type, each.id1, each.id2] for each in document.relations],
        }
        for document in pubtator.load(file)
    ]


def from_bioc(collection):
    # This compares each annotation's words with its offsets.
    bioc.validate(collection)
    return [
        {
            "id": document.id,
            "mentions": [
                [each.text, each.infons.get("type", ""), each.infons.get("identifier", "")]
                for passage in document.passages
                for each in passage.annotations
            ],
            "relations": [list(each.infons.values()) for each in document.relations],
        }
        for document in collection.documents
    ]


LOADERS = {
    "pubtator": from_pubtator,
    "bioc": lambda file: from_bioc(biocxml.load(file)),
    "bioc-json": lambda file: from_bioc(biocjson.load(file)),
}

with open(sys.argv[2], encoding="utf-8") as source:
    print(json.dumps(LOADERS[sys.argv[1]](source)))
