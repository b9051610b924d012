"""Lets a Hugging Face model for token classification suggest in Referent.

As a command in referent.json:  python transformers_model.py dslim/bert-base-NER
To write a file of predictions: python transformers_model.py dslim/bert-base-NER texts/*.txt > predictions.jsonl
"""

import json
import sys
from pathlib import Path

from transformers import pipeline

model, *files = sys.argv[1:]
# With a stride, a long text is read in overlapping windows instead of being cut off.
tagger = pipeline("token-classification", model, aggregation_strategy="first", stride=64)

requests = ({"id": file, "text": Path(file).read_text("utf-8-sig")} for file in files)
for request in requests if files else map(json.loads, sys.stdin):
    text = request["text"]
    answer = {"id": request.get("id"), "text": text, "entities": tagger(text)}
    # The scores are NumPy numbers.
    print(json.dumps(answer, default=float), flush=True)
