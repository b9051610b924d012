"""pyahocorasick's turn: python3 trial.py INPUT_FILE"""

import json
import sys
import time

import ahocorasick

with open(sys.argv[1], encoding="utf-8") as file:
    given = json.load(file)

automaton = ahocorasick.Automaton()
for index, label in enumerate(given["labels"]):
    automaton.add_word(label, index)
automaton.make_automaton()
texts = [text.lower() for text in given["texts"]]

start = time.perf_counter()
hits = sum(len(list(automaton.iter(text))) for text in texts)
print(json.dumps({"scanSeconds": time.perf_counter() - start, "hits": hits}))
