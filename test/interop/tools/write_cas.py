"""Writes a CAS with INCEpTION's types as XMI and as JSON, and prints its mentions as cassis sees them."""

import json

from cassis import Cas, load_dkpro_core_typesystem

CORE = "de.tudarmstadt.ukp.dkpro.core.api"
TEXT = "🙂 𝛼-Lipoic acid & <insulin>\r\neased Zoë's gout in Köln."

types = load_dkpro_core_typesystem()
term = types.create_type("webanno.custom.Term")
types.create_feature(term, "concepts", "uima.cas.StringArray")
types.create_feature(term, "negated", "uima.cas.Boolean")
relation = types.create_type("webanno.custom.Treats")
for end in ("Governor", "Dependent"):
    types.create_feature(relation, end, term)

cas = Cas(types)
cas.sofa_string = TEXT


def add(type_name, words, **features):
    begin = TEXT.index(words)
    annotation = types.get_type(type_name)(begin=begin, end=begin + len(words), **features)
    cas.add(annotation)
    return annotation


def add_term(words, *ids):
    concepts = types.get_type("uima.cas.StringArray")(elements=list(ids))
    return add(term.name, words, concepts=concepts, negated=False)


add(f"{CORE}.segmentation.type.Sentence", TEXT)
add(f"{CORE}.segmentation.type.Token", "eased")
acid = add_term("𝛼-Lipoic acid", "http://example.org/1")
add_term("& <insulin>\r\neased", "http://example.org/2")
gout = add_term("gout", "http://example.org/3", "http://example.org/4")
add(relation.name, "gout", Governor=acid, Dependent=gout)
add(f"{CORE}.ner.type.NamedEntity", "Köln", value="LOC", identifier="http://example.org/5")

cas.to_xmi("a.xmi")
cas.to_json("a.json")

mentions = [
    [each.get_covered_text(), "Term", each.concepts.elements] for each in cas.select(term.name)
] + [
    [each.get_covered_text(), each.value, [each.identifier]]
    for each in cas.select(f"{CORE}.ner.type.NamedEntity")
]
print(json.dumps({"text": TEXT, "mentions": mentions}))
