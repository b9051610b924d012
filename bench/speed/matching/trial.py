"""A Python library's turn: python3 trial.py NAME INPUT_FILE"""

import json
import sys
import time

import ahocorasick
import ahocorasick_rs


def pyahocorasick_finder(labels):
    automaton = ahocorasick.Automaton()
    for index, label in enumerate(labels):
        automaton.add_word(label, index)
    automaton.make_automaton()
    return lambda text: list(automaton.iter(text))


def rust_finder(labels):
    automaton = ahocorasick_rs.AhoCorasick(labels)
    return lambda text: automaton.find_matches_as_indexes(text, overlapping=True)


FINDERS = {"pyahocorasick": pyahocorasick_finder, "ahocorasick-rs": rust_finder}

name, path = sys.argv[1:]
with open(path, encoding="utf-8") as file:
    given = json.load(file)
find = FINDERS[name](given["labels"])
texts = [text.lower() for text in given["texts"]]

start = time.perf_counter()
hits = sum(len(find(text)) for text in texts)
print(json.dumps({"scanSeconds": time.perf_counter() - start, "hits": hits}))
