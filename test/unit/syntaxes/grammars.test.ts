import assert from 'node:assert/strict';
import { coloured, MARKDOWN } from './tokenize';

/** Each case is a text with its expected colours, written as ‹colour words›. */
function describeGrammar(scope, cases) {
  describe(`the grammar ${scope}`, () => {
    for (const [title, ...lines] of cases) {
      it(`colours ${title}`, async () => {
        const expected = lines.join('\n');
        assert.equal(await coloured(scope, expected.replace(/‹\w+ |›/g, '')), expected);
      });
    }
  });
}

describeGrammar('text.pubtator', [
  ['texts', '‹tag 7›|‹keyword t›|‹heading A|a|b›', '‹tag 7›|‹keyword a›|Dose\t1\t2\t"x'],
  [
    'mentions',
    '‹tag 7›\t‹number 0›\t‹number 3›\t‹string a b›\t‹type Disease›\t‹id MESH:D1›‹operator |›‹constant -1›\tx',
    '‹tag 7›\t‹number 0›\t‹number 3›\t‹string 12›\t\t‹id NILE›',
    '‹tag 7›\t‹number 0›\t‹number 3›\t‹string a›\t‹type X›\t‹constant NIL001›',
    '‹tag 7›\t‹number 0›\t‹number 3›',
  ],
  ['relations', '‹tag 7›\t‹function CID›\t‹id D1›\t‹id D2›'],
  ['nothing in other lines', 'Some prose | with a bar'],
]);

describeGrammar('text.neleval', [
  [
    'candidates',
    '‹tag d 1›\t‹number 0›\t‹number 4›\t‹id New York›\t‹number 1e-3›\t‹type GPE›\t‹constant NIL7›\t‹number .5›\t‹type PER›',
  ],
  ['short lines', '‹tag d›\t‹number 0›\t‹number 4›', '‹tag d›\t‹number 0›\t‹number 4›\t‹id 12›'],
  ['a score that is no number', '‹tag d›\t‹number 0›\t‹number 4›\t‹id Q1›\t‹invalid 0,5›'],
]);

describeGrammar('text.brat', [
  [
    'spans',
    '‹tag T1›\t‹type Type2› ‹number 0› ‹number 4›;‹number 9› ‹number 11›\t‹string a 1 2›',
    '‹tag T2›\t‹type X› ‹number 0› ‹number 4›',
  ],
  [
    'normalisations',
    '‹tag N1›\t‹keyword Reference› ‹tag T1› ‹id Wikidata:Q90›\t‹string Paris›',
    '‹tag N2›\t‹keyword Reference› ‹tag T1› ‹constant Wikidata:NULL›\t',
    '‹tag N3›\t‹keyword Taxon› ‹role Annotation›:‹tag T1› ‹role Referent›:‹id T047›',
  ],
  [
    'attributes',
    '‹tag A1›\t‹attribute Sure› ‹tag E1› ‹string High›',
    '‹tag M1›\t‹attribute Old› ‹tag T1›',
  ],
  [
    'relations, events and equivalences',
    '‹tag R1›\t‹function In› ‹role Arg1›:‹tag T1› ‹role Arg2›:‹tag T2›\t',
    '‹tag E1›\t‹function Move›:‹tag T3› ‹role Agent›:‹tag T1›',
    '‹tag *›\t‹function Equiv› ‹tag T1› ‹tag T2›',
  ],
  ['notes', '‹tag #1›\t‹keyword AnnotatorNotes› ‹tag T1›\t‹comment see T2›'],
]);

describeGrammar('source.obo', [
  [
    'a stanza',
    '‹comment !first›',
    '‹keyword [Term]› ‹comment ! next›',
    '‹tag id›: ‹id EX:1›',
    '‹tag name›: ‹type 5"› ‹type disk!› ‹comment ! old›',
    '‹tag is_a›: ‹id EX:2› {‹attribute source›=‹string "a}"›} ‹comment ! thing›',
    '‹tag is_obsolete›: ‹constant true›',
  ],
  [
    'definitions and synonyms',
    '‹tag def›: ‹string "A ›‹escape \\"›‹string  ! b"› [‹id PMID:1›, ‹id url:http\\://a›]',
    '‹tag synonym›: ‹string "EXACT"› ‹storage EXACT› []',
  ],
  [
    'predicates',
    '‹tag relationship›: ‹function part_of› ‹id EX:2›',
    '‹tag intersection_of›: ‹id EX:2› ‹comment ! genus›',
    '‹tag property_value›: ‹function ferrule› ‹string "1"› ‹storage xsd:string›',
  ],
  ['free text', '‹tag comment›: is_a: "true" {x} [1]', '‹tag remark›:', '‹tag id›: ‹id a›'],
  ['an open quote to the end of its line', '‹tag def›: ‹string "a›', '‹tag id›: ‹id a›'],
  [
    'a rule',
    '‹tag property_value›: ‹function ex:rule› ‹string "›‹function c›(‹string \\"a\\\\\\"b\\"›) ‹operator >› ‹number 0› ‹comment // c›‹string "› ‹storage xsd:string›',
    '‹tag property_value›: ‹function hasRule› ‹string "›‹constant true› ‹string "›',
  ],
]);

describeGrammar('source.referent-rule', [
  [
    'calls, sets and operators',
    '‹operator -›(‹function cs›({‹string "a // b"›, ‹string "›‹escape \\u00e9›‹string "›}) ‹operator <› ‹number 2.5e3›) ‹operator *› ‹constant true›',
  ],
  [
    'comments',
    '‹number 1› ‹comment /* a›',
    '‹comment "b */› ‹operator /› ‹number .5› ‹comment // c›',
  ],
  [
    'what the language lacks',
    '‹invalid count2›() ‹invalid >=› ‹number 1› ‹invalid &&› ‹invalid !›‹function exp›(‹number 1›)',
  ],
]);

describeGrammar('source.referent-query', [
  [
    'the short forms',
    '‹keyword under› ‹id Leukemia, Myeloid (acute)›',
    '‹keyword Everything under› ‹string "?"›',
    '‹id underground›',
    '‹id under›',
  ],
  ['concepts', '‹keyword ?*›‹number 2›(‹id Red oak›, ‹string "Ash (common)"›)'],
  [
    'predicates',
    '‹keyword ?›(‹keyword !›‹function is_a›, ‹string "a)"›, ‹function part of›(‹id Tree›))',
    '‹keyword ?›(‹keyword *›(‹id Yahoo!›))',
  ],
  ['a query that is still being typed', '‹keyword ?›(‹string "Oa›', '‹keyword ?›', '‹id Oak›'],
]);

describeGrammar(MARKDOWN, [
  ...[
    ['pubtator', '‹tag 7›|‹keyword t›|‹heading A›'],
    ['brat', '‹tag *›\t‹function Equiv› ‹tag T1› ‹tag T2›'],
    ['neleval', '‹tag d›\t‹number 0›\t‹number 4›'],
    ['OBO', '‹tag id›: ‹id a›'],
    ['referent-rule', '‹function n›()'],
    ['referent-query', '‹keyword under› ‹id Tree›'],
  ].map(([name, line]) => [`a fence of ${name}`, `~~~${name}`, line, line, '~~~', 'id: under 1']),
  ['no further than the fence', '```referent-rule', '‹comment /* open›', '```', 'true'],
  ['nothing in other fences', '````text', '```obo', 'id: a', '```', '````', '```oboe', 'id: a'],
]);
