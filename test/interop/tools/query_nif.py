"""Prints the mentions that a SPARQL query finds in a NIF file, and the file in rdflib's spellings."""
import json
import sys

import rdflib

QUERY = """
PREFIX nif: <http://persistence.uni-leipzig.org/nlp2rdf/ontologies/nif-core#>
PREFIX itsrdf: <http://www.w3.org/2005/11/its/rdf#>
SELECT ?phrase ?text ?begin ?end ?anchor WHERE {
    ?phrase a nif:Phrase ; nif:beginIndex ?begin ; nif:endIndex ?end ; nif:anchorOf ?anchor ;
        nif:referenceContext / nif:isString ?text .
}
"""
LINK = rdflib.URIRef("http://www.w3.org/2005/11/its/rdf#taIdentRef")

graph = rdflib.Graph().parse(sys.argv[1], format="turtle")
mentions = [
    {
        "anchor": str(row.anchor),
        "words": str(row.text)[row.begin.toPython() : row.end.toPython()],
        "links": len(list(graph.objects(row.phrase, LINK))),
    }
    for row in graph.query(QUERY)
]
saved = {syntax: graph.serialize(format=syntax) for syntax in ["turtle", "nt"]}
print(json.dumps({"mentions": mentions, **saved}))
