"""Prints seqeval's scores of a pipeline's answers against the tags of a HIPE file.

Each character gets a tag, since the model's entities may start or end inside the gold's tokens.
"""

import json
import sys

from seqeval.metrics import f1_score, precision_score, recall_score


def documents_in(path):
    """Each document is a list of tokens with their tags."""
    documents = []
    for line in open(path, encoding="utf-8"):
        if line.startswith("# hipe2022:document_id"):
            documents.append([])
        elif documents and "\t" in line:
            documents[-1].append(line.split("\t")[:2])
    return documents


def gold_tags(tokens, text):
    tags, previous = [], "O"
    for token, tag in tokens:
        inside = tag.replace("B-", "I-")
        gap = text.index(token, len(tags)) - len(tags)
        tags += [tag if tag == previous else "O"] * gap + [tag] + [inside] * (len(token) - 1)
        previous = inside
    return tags + ["O"] * (len(text) - len(tags))


def predicted_tags(answer):
    tags = ["O"] * len(answer["text"])
    for entity in answer["entities"]:
        start, end, label = entity["start"], entity["end"], entity["entity_group"].lower()
        tags[start:end] = [f"B-{label}"] + [f"I-{label}"] * (end - start - 1)
    return tags


def scores(gold, predicted):
    return {
        "precision": precision_score(gold, predicted),
        "recall": recall_score(gold, predicted),
        "fscore": f1_score(gold, predicted),
    }


def without_classes(documents):
    return [[tag if tag == "O" else f"{tag[0]}-any" for tag in tags] for tags in documents]


documents = documents_in(sys.argv[1])
answers = [json.loads(line) for line in open(sys.argv[2], encoding="utf-8")]
gold = [gold_tags(tokens, one["text"]) for tokens, one in zip(documents, answers, strict=True)]
predicted = [predicted_tags(answer) for answer in answers]
result = {
    "strong_mention_match": scores(without_classes(gold), without_classes(predicted)),
    "strong_typed_mention_match": scores(gold, predicted),
}
print(json.dumps(result))
