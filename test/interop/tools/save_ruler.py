"""Saves a spaCy pipeline that consists of an entity ruler with these patterns."""

import sys

import spacy

patterns, output = sys.argv[1:]
nlp = spacy.blank("en")
nlp.add_pipe("entity_ruler").from_disk(patterns)
nlp.to_disk(output)
