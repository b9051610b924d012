import assert from 'node:assert/strict';
import path from 'node:path';
import fc from 'fast-check';
import { compileRule } from '../../../src/link/strategies/rules/compile';
import { faultOfRule } from '../../../src/link/strategies/rules/conceptRules';
import { RuleError } from '../../../src/link/strategies/rules/values';
import { parseConfig } from '../../../src/workspace/config/config';
import { importSemixConfig } from '../../../src/workspace/config/semixConfig';
import { loadVocabulary } from '../../../src/workspace/vocabulary/vocabulary';
import { listener } from '../../support/core';
import { makeFolder } from '../../support/workspace';

// The memory is a, a, b, and b has an edge to c.
const lookUp = (name) => 'abcd'.indexOf(name);
const countsOf = (...counts) => new Map(counts.entries());
const memory = {
  capacity: 10,
  entries: [0, 0, 1],
  counts: countsOf(2, 1),
  extendedCounts: countsOf(2, 1, 1),
};

describe('the rule language', () => {
  const values = {
    '1 + 2 * 3 - -4 / 2': 9,
    '8 - 2 - 1.5e0': 4.5,
    '1 < 2 = 3 > 2': 1,
    'true * false + -false': 1,
    '"a" < "b" = ("\\x41" = "A")': 1,
    'c("a") * 100 + c("c") * 10 + cs("c")': 201,
    '(cs("c")>0)*-(c("a")>1)': 0,
    '{"a", "b",} + {"b", "d"}': 3,
    '{"a", "d"} * e()': 1,
    'es() - e() = {"c"}': 1,
    'len(cs({"a", "b", "c"}))': 3,
    'max(c({"a", "b"})) * 10 + min(c({"a", "d"}))': 20,
    'n() * 10 + len()': 103,
    'len("é\\"")': 3,
    'max(true, 0.5,) + min(3, 2)': 3,
    'min()': -Number.MAX_VALUE,
    'max({})': Number.MAX_VALUE,
    'pow(2, 3) /* eight */ + log(exp(0)) // and nothing': 8,
  };
  for (const [rule, value] of Object.entries(values)) {
    it(`gives ${value} for ${rule}`, () => assert.equal(compileRule(rule, lookUp)(memory), value));
  }

  const faults = [
    ['', /character 1, a value is expected, not the end/],
    ['1 + true', /character 3, "\+" does not work on a number and a boolean/],
    ['1 < 2 < 3', /on a boolean and a number/],
    ['c("a") >= 1', /character 8, there is no ">="/],
    ['c(e())', /c\(\) takes one name/],
    ['constructor()', /no function "constructor"/],
    ['c(a)', /a needs quotes/],
    ['c("a', /string is not closed/],
    ['1 /* 2', /comment is not closed/],
    ['(1', /"\)" is expected/],
    ['1 2', /an operator is expected/],
    ['-{}', /a set cannot be negated/],
    ['"a"', /gives a string/],
    ['('.repeat(1e5), /nested more than/],
    ['1+'.repeat(1e4), /more than 1000 operators/],
  ];
  for (const [rule, message] of faults) {
    it(`refuses ${rule.slice(0, 20)}`, () => {
      assert.throws(() => compileRule(rule, lookUp), message);
    });
  }

  it('gives a number or a clear error for any run of tokens', () => {
    const token = fc.constantFrom(
      ...'( ) { } , + - * / < = 1 true "a" " c( len( min( e()'.split(' '),
    );
    const check = (tokens) => {
      try {
        return typeof compileRule(tokens.join(''), lookUp)(memory) === 'number';
      } catch (error) {
        return error instanceof RuleError;
      }
    };
    fc.assert(fc.property(fc.array(token, { maxLength: 8 }), check), { seed: 1, numRuns: 2000 });
  });
});

describe('an imported semix config with rules', () => {
  const KB = `@prefix : <http://e/> .
:river :label "River" . :rhine :label "Rhine" ; :isa :river . :loan :label "Loan" .
:shore :label "bank" ; :rule "cs(\\"River\\") > 0" .
:lender :label "bank" ; :rule "c(\\"e/loa\\") > 0" .
:vague :label "Vague" ; :rule "c(\\"bank\\") > 0" .
:lost :label "Lost" ; :rule "c(\\"Atlantis\\")" .
`;
  const TOML = `[file]\npath = "kb.ttl"\ntype = "turtle"\nambigs = "split"
[predicates]\ndistinct = ["http://e/label"]\nrule = ["http://e/rule"]\n`;
  let vocabulary;

  before(async () => {
    const folder = makeFolder({ 'kb.ttl': KB, 'semix.toml': TOML });
    const file = path.join(folder, 'referent.json');
    const text = await importSemixConfig(path.join(folder, 'semix.toml'), file, assert.fail);
    vocabulary = await loadVocabulary(parseConfig(file, text).vocabulary, listener());
  });

  it('links by the one rule that holds', () => {
    const last = (text) => vocabulary.linker.suggest({ text, sections: [] }).at(-1).link?.ids[0];
    assert.deepEqual(['Rhine, bank', 'Loan, bank', 'Rhine, Loan, bank', 'bank'].map(last), [
      'http://e/shore',
      'http://e/lender',
      undefined,
      undefined,
    ]);
  });

  it('names the concepts whose rules are faulty', () => {
    const faults = ['vague', 'lost', 'shore', 'lender', 'river'].flatMap(
      (name) => faultOfRule(vocabulary.knowledgeBase, `http://e/${name}`) ?? [],
    );
    assert.equal(faults.length, 2);
    assert.match(faults[0], /e\/vague.*"bank" can mean 2 concepts/);
    assert.match(faults[1], /e\/lost.*no concept has the name or id "Atlantis"/);
  });
});
