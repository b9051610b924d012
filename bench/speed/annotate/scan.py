"""A bare scan with pyahocorasick: python3 scan.py MEDIC_FILE TEXT_FILE"""

import sys

import ahocorasick

automaton = ahocorasick.Automaton()
with open(sys.argv[1], encoding="utf-8") as concepts:
    for concept in concepts:
        for label in concept.rstrip("\n").lower().partition("||")[2].split("|"):
            automaton.add_word(label, len(label))
automaton.make_automaton()

with open(sys.argv[2], encoding="utf-8") as lines:
    print(sum(len(list(automaton.iter(line.lower()))) for line in lines))
