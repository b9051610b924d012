"""Reads two CoNLL exports of the same tokens with seqeval, in its strict IOB2 mode.

Usage: score_conll.py GOLD.conll SYSTEM.conll. Prints the gold's entities and seqeval's scores.
"""

import json
import sys

from seqeval.metrics import f1_score, precision_score, recall_score
from seqeval.scheme import IOB2, Entities


def sentences_in(path):
    with open(path, encoding="utf-8") as file:
        blocks = [block.splitlines() for block in file.read().split("\n\n")]
    return [
        [line.split("\t") for line in block]
        for block in blocks
        if block and not block[0].startswith("-DOCSTART-")
    ]


def tags_in(sentences):
    return [[cells[1] for cells in sentence] for sentence in sentences]


gold, system = map(sentences_in, sys.argv[1:])
entities = [
    [int(rows[one.start][3]), int(rows[one.end - 1][4]), one.tag, rows[one.start][2]]
    for rows, found in zip(gold, Entities(tags_in(gold), IOB2).entities)
    for one in found
]
scorers = {"precision": precision_score, "recall": recall_score, "fscore": f1_score}
scores = {
    name: score(tags_in(gold), tags_in(system), mode="strict", scheme=IOB2)
    for name, score in scorers.items()
}
print(json.dumps({"entities": entities, "scores": scores}))
