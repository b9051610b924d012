import assert from 'node:assert/strict';
import fc from 'fast-check';
import { collectCorpus } from '../../../src/evaluate/corpus';
import { corrected, sameIdsOf } from '../../../src/evaluate/corrections';
import { evaluate } from '../../../src/evaluate/evaluate';
import { LiveScores } from '../../../src/evaluate/live/liveScores';
import { contentOf, withUpdate } from '../../../src/evaluate/live/update';
import { isError } from '../../../src/evaluate/outcomes';
import { Offsets } from '../../../src/text/offsets';

const TEXT = '😀 ab cd ef gh ij kl mn';
const OFFSETS = new Offsets(TEXT, 'codePoints');
const DOCUMENTS = ['a', 'b', 'c'];

/** Whether D1 is MESH:D1 depends on whether OMIM:D1 or OMIM:D2 occurs anywhere. */
const id = fc.constantFrom(
  'D1',
  'D1',
  'MESH:D1',
  'OMIM:D1',
  'OMIM:D2',
  'D2',
  'D3',
  'MESH:D3',
  'GO_7',
  'GO:7',
  'http://x.org/go/7',
  '-1',
);
const className = fc.constantFrom('Gene', 'Gene', 'Drug', 'gene', undefined);
/** In code points. Some take in a blank, and some have a gap. */
const spans = fc
  .tuple(fc.nat(6), fc.constantFrom(2, 2, 2, 2, 2, 3, 5, 0))
  .map(([word, length]) => [2 + 3 * word, length])
  .map(([start, length]) =>
    length > 0 || start > 14
      ? [[start, Math.min(22, start + (length || 2))]]
      : [
          [start, start + 2],
          [start + 6, start + 8],
        ],
  );
const ids = fc.oneof(
  { weight: 6, arbitrary: id.map((one) => [one]) },
  { weight: 1, arbitrary: fc.uniqueArray(id, { maxLength: 2 }) },
);
const mention = (quirks) => fc.record({ spans, ids, className, quirk: fc.constantFrom(...quirks) });
const PLAIN = Array(7).fill({});
const goldMentions = fc.array(
  mention([...PLAIN, { status: 'NOT_SURE' }, { provenance: { matcher: 'exact' } }]),
  { maxLength: 6 },
);
const systemMentions = fc.array(
  mention([...PLAIN, { misplacement: 'elsewhere' }, { provenance: { confidence: 0.1 } }]),
  { maxLength: 6 },
);
const side = (mentions) => fc.array(mentions, { minLength: 2, maxLength: 3 });
const system = fc.record({
  documents: side(systemMentions),
  kind: fc.constantFrom('usual', 'usual', 'classless', 'textless', 'idsAlone'),
});

const step = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.record({
      document: fc.nat(2),
      removed: fc.option(fc.nat(), { freq: 4 }),
      added: fc.option(mention([{}]), { freq: 4 }),
      isInPlace: fc.boolean(),
    }),
  },
  { weight: 2, arbitrary: fc.record({ same: fc.tuple(id, id) }) },
  { weight: 2, arbitrary: fc.constant({ undo: true }) },
  { weight: 1, arbitrary: fc.record({ withdrawn: fc.nat() }) },
  { weight: 1, arbitrary: fc.record({ document: fc.nat(1), rewritten: goldMentions }) },
);

const options = fc.constantFrom(
  {},
  {},
  { className: 'Gene' },
  { className: 'Gene', ignorePrefixes: true },
  { ignorePrefixes: true, minConfidence: 0.5 },
  { literal: true },
  { unreviewed: true, documents: 'all' },
);

function documentOf(mentions, at, kind = 'usual') {
  const text = kind === 'textless' ? undefined : TEXT;
  const toMention = ({ spans, ids, className, quirk }) => ({
    spans: spans
      .map(([start, end]) => ({ start, end }))
      .map((span) => (text ? OFFSETS.fromFile(span) : span)),
    className: kind === 'classless' ? undefined : className,
    status: 'REVIEWED',
    link: ids.length > 0 ? { kind: 'concepts', ids } : { kind: 'nil' },
    meanings: [],
    ...quirk,
    ...(quirk.provenance && { status: 'SELECTED' }),
    ...(kind === 'idsAlone' && {
      spans: [{ start: 900, end: 901 }],
      misplacement: 'none',
      unlocated: 'idOnly',
      provenance: undefined,
    }),
  });
  return { id: DOCUMENTS[at], text, sections: [], mentions: mentions.map(toMention) };
}

/** Keeps the scored class and a decision in the gold, whatever the steps do. */
const ANCHOR = {
  ...documentOf([{ spans: [[2, 4]], ids: ['Z'], className: 'Gene', quirk: {} }], 0),
  id: 'z',
};

function applied({ original, corrections }) {
  return corrected(
    original,
    corrections.map((record) => ({ record })),
    () => undefined,
  );
}

async function versionAfter(versions, { undo, withdrawn, same, rewritten, document, ...edit }) {
  const last = versions.at(-1);
  const { original, corrections } = last;
  if (undo) {
    return versions.at(-2) ?? last;
  }
  if (withdrawn !== undefined) {
    return {
      original,
      corrections: corrections.toSpliced(withdrawn % (corrections.length || 1), 1),
    };
  }
  if (rewritten) {
    const fresh = await collectCorpus('', [documentOf(rewritten, document)]);
    const decided = [...original.decidedIn].filter((one) => one !== DOCUMENTS[document]);
    const documents = new Map([...original.documents, ...fresh.documents]);
    return {
      corrections,
      original: { ...original, documents, decidedIn: new Set([...decided, ...fresh.decidedIn!]) },
    };
  }
  const correction = same
    ? { action: 'sameIds', ids: same }
    : editOf(last, DOCUMENTS[document], edit);
  return { original, corrections: [...corrections, correction] };
}

function editOf(version, document, { removed, added, isInPlace }) {
  const mentions = applied(version).corpus.documents.get(document)?.[0].mentions ?? [];
  const old = removed === null ? undefined : mentions[removed % mentions.length];
  const remove = old && {
    spans: old.spans.map((span) => Object.values(OFFSETS.toFile(span))),
    class: old.className,
  };
  const { spans, ids, className } = added ?? { spans: [[2, 4]], ids: [] };
  const add = {
    spans: (isInPlace && remove?.spans) || spans,
    class: className,
    ids: ids.length > 0 ? ids : undefined,
  };
  return { action: 'edit', document, remove, add: added || !remove ? add : undefined };
}

function fullRun(version, systems, given) {
  const { corpus, corrections } = applied(version);
  const sameAs = sameIdsOf(corrections, { ...given, exactIds: given.literal });
  const request = { ...given, sameAs, measures: ['all-tagging'], details: ['causes'] };
  return { ...evaluate(corpus, systems, request), corrected: { count: corrections.length } };
}

/** Of several mentions on one span a case shows one, and which one may turn on an id's spelling. */
const rowOf = ({ documentId, outcome, misplaced, gold, system, otherClass }) =>
  JSON.stringify([documentId, outcome, misplaced, gold?.spans, system?.spans, otherClass?.spans]);

function summaryOf({ gold, corrected, systems }, describe) {
  return {
    gold: gold.mentions,
    corrections: corrected?.count ?? 0,
    systems: systems.map(({ mentions, measures, outcomes, cases }) => {
      return { mentions, measures, outcomes, cases: cases.flatMap(describe).sort() };
    }),
  };
}

describe('scores that follow each fix', () => {
  it('equal a full run after any sequence of fixes, undos, withdrawals and rewritten documents', async () => {
    const property = fc.asyncProperty(
      side(goldMentions),
      fc.array(system, { minLength: 1, maxLength: 2 }),
      options,
      fc.array(step, { minLength: 4, maxLength: 10 }),
      async (gold, outputs, given, steps) => {
        const original = await collectCorpus('', [
          ...gold.map((one, at) => documentOf(one, at)),
          ANCHOR,
        ]);
        const systems = await Promise.all(
          outputs.map(({ documents, kind }, name) =>
            collectCorpus(
              String(name),
              documents.map((one, at) => documentOf(one, at, kind)),
            ),
          ),
        );
        const versions = [{ original, corrections: [] }];
        // Scoring starts with the corrections that are there already.
        versions.push(await versionAfter(versions, steps[0]));
        const live = new LiveScores(versions[1], systems, { ...given, errorLimit: Infinity });
        let report = fullRun(versions[1], systems, given);
        const errors = (item) => (isError(item.outcome) ? contentOf(item) : []);
        const first = { ...live.firstReport(), corrected: { count: live.correctionCount } };
        assert.deepEqual(summaryOf(first, errors), summaryOf(report, errors));
        assert.deepEqual(first.gold, report.gold);

        for (const one of steps.slice(1)) {
          const version = await versionAfter(versions, one);
          versions.push(version);
          const update = live.update(version);
          report = withUpdate(report, update);
          const hasDeclared = steps.some((other) => 'same' in other);
          const rows = 'literal' in given && !hasDeclared ? contentOf : rowOf;
          const expected = summaryOf(fullRun(version, systems, given), rows);
          assert.deepEqual(summaryOf(report, rows), expected);
          assert.deepEqual(summaryOf(withUpdate(report, update), rows), expected);
        }
      },
    );
    await fc.assert(property, { seed: 23, numRuns: 60 });
  });
});
