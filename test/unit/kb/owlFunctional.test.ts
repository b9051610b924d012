import assert from 'node:assert/strict';
import { vocabularyOf } from '../../support/core';

const ontology = (axioms) => `# A comment
Prefix( : = <http://x.org/#> )
Prefix(obo:=<http://purl.obolibrary.org/obo/>)
Ontology(<http://x.org/> <http://x.org/1>
${axioms}
)`;
const turtle = (
  triples,
) => `@prefix : <http://x.org/#> . @prefix obo: <http://purl.obolibrary.org/obo/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
${triples}`;
const GOUT = 'AnnotationAssertion(rdfs:label :a "gout")';

async function conceptsIn(content) {
  const { knowledgeBase, problems } = await vocabularyOf(content);
  assert.deepEqual(problems, []);
  return Array.from({ length: knowledgeBase.size }, (_, at) => knowledgeBase.conceptAt(at));
}

describe("OWL's functional syntax", () => {
  it('gives the concepts of its mapping to RDF', async () => {
    const axioms = String.raw`Import(<http://x.org/other>) Annotation(rdfs:label "no concept")
Declaration(Annotation(rdfs:comment "new") Class(:a)) Declaration(Class(obo:X_1))
Declaration(ObjectProperty(:in)) Declaration(NamedIndividual(:i))
AnnotationAssertion(Annotation(Annotation(:by "x") :source "(y") rdfs:label :a "gout # \"1\" \\"@EN-gb) # ")
AnnotationAssertion(obo:IAO_0000115 <http://x.org/#a> "Two
lines."^^xsd:string)
SubAnnotationPropertyOf(:lay obo:IAO_0000118) AnnotationAssertion(:lay :a "podagra")
AnnotationAssertion(owl:deprecated :old "true"^^<http://www.w3.org/2001/XMLSchema#boolean>)
AnnotationAssertion(rdfs:label :old "old")
SubClassOf(:a obo:X_1) SubClassOf(:a ObjectSomeValuesFrom(:in obo:X_1))
SubClassOf(:a ObjectAllValuesFrom(:in :old)) SubClassOf(:a ObjectMinCardinality(0 :in :old))
SubClassOf(ObjectSomeValuesFrom(:in :a) :old) HasKey(:a (:in) ())
EquivalentClasses(:a obo:Y_2) ClassAssertion(:a :i) ObjectPropertyAssertion(ObjectInverseOf(:in) :old :i)`;
    const triples = String.raw`obo:X_1 a owl:Class . :in a owl:ObjectProperty .
:a a owl:Class ; rdfs:label "gout # \"1\" \\"@en-gb ; obo:IAO_0000115 "Two\nlines." ; obo:IAO_0000118 "podagra" ;
  rdfs:subClassOf obo:X_1, [ owl:onProperty :in ; owl:someValuesFrom obo:X_1 ] ; owl:equivalentClass obo:Y_2 .
:old owl:deprecated true ; rdfs:label "old" . :i a owl:NamedIndividual, :a ; :in :old .`;
    const expected = await conceptsIn(turtle(triples));
    assert.equal(expected.length, 4);
    assert.deepEqual(await conceptsIn(ontology(axioms)), expected);
    assert.deepEqual(await conceptsIn(ontology(axioms).replaceAll('\n', '\r\n')), expected);
  });

  it('loses only an axiom that is misspelt, or lacks a prefix or an operand', async () => {
    const { problems } = await vocabularyOf(
      ontology(`SubClassOf(:a no:b)\nSubClassOf(:a)\nSubclassof(:a :b)\n${GOUT}`),
    );
    assert.deepEqual(
      problems.map(({ line, message }) => `${line}: ${message}`),
      [
        '5: the prefix "no:" is not declared',
        '6: SubClassOf has too few operands',
        '7: "Subclassof(" starts no axiom of OWL 2',
      ],
    );
  });

  it('is refused with the line at which brackets or quotes go wrong', async () => {
    for (const [content, message] of [
      [ontology(`SubClassOf(:a :b\n${GOUT}`), /:5: .*bracket of SubClassOf is not closed/],
      [ontology(`SubClassOf(:a :b))\n${GOUT}`), /:6: .*outside Ontology/],
      [ontology(GOUT.replace('t"', 't')), /:5: .*before this quote is closed/],
      [ontology(GOUT).slice(0, -1), /:4: .*before this bracket is closed/],
      [ontology('ObjectComplementOf('.repeat(1000)), /:5: .*nested more than 100/],
    ] as const) {
      await assert.rejects(vocabularyOf(content), message);
    }
  });
});

describe('a property of synonyms', () => {
  it('is known by its id, its local name or its label', async () => {
    const [{ labels }] = await conceptsIn(
      turtle(`:a a owl:Class ; rdfs:label "gout" ; obo:OBI_9991118 "a1" ; :p7 "a2" ; :synonym "a3" ;
  <http://www.ebi.ac.uk/efo/alternative_term> "a4" ;
  <http://ncicb.nci.nih.gov/xml/owl/EVS/Thesaurus.owl#P90> "a5" .
:p7 a owl:AnnotationProperty ; rdfs:label "ISA alternative term" .`),
    );
    assert.deepEqual(
      labels.map(({ text }) => text),
      ['gout', 'a1', 'a2', 'a3', 'a4', 'a5'],
    );
  });
});
