import path from 'node:path';
import { collectCorpus, type Corpus, documentsOf } from '../../src/evaluate/corpus';
import { seededRandom } from '../../src/util/random';
import type { Document } from '../../src/model/document';
import type { Mention } from '../../src/model/mention';
import { readCorpus } from '../../src/workspace/corpus/corpus';
import { loadVocabulary } from '../../src/workspace/vocabulary/vocabulary';
import { extent, overlaps, type Span } from '../../src/text/span';
import { wordsOf } from '../../src/text/words';
import { explainCorpora } from './run';

const SHARE = 0.05;
const TOP = 50;
/** Each is named after the correction that undoes it. */
const KINDS = ['relink', 'add', 'remove', 'respan', 'reclass'] as const;

interface Planted {
  kind: (typeof KINDS)[number];
  documentId: string;
  span: Span;
}

type Pick = <Item>(items: readonly Item[]) => Item;

export async function findPlanted(data: string, seeds: number[]) {
  const context = { report: () => undefined, progress: () => undefined };
  const read = (file: string) =>
    collectCorpus(file, readCorpus([path.join(data, 'bc5cdr', file)], context));
  const original = await read('CDR_TestSet.PubTator.txt');
  const systems = await Promise.all(
    ['DNorm', 'tmChem'].map((name) => read(`systems/TestSet.${name}.PubTator.txt`)),
  );
  const knowledgeBases = [{ path: path.join(data, 'medic/CTD_diseases.tsv.gz') }];
  const { knowledgeBase } = await loadVocabulary({ knowledgeBases }, context);

  const rows = [];
  for (const seed of seeds) {
    const { gold, planted, places } = await plant(original, seed);
    for (const [evidence, { suspects }] of [
      ['gold alone', explainCorpora(gold, [])],
      ['with systems', explainCorpora(gold, systems, { knowledgeBase, ignorePrefixes: true })],
    ] as const) {
      const hits = suspects.map(({ documentId, spans }) =>
        planted.find((one) => one.documentId === documentId && overlaps(one.span, extent(spans))),
      );
      const top = hits.slice(0, TOP);
      rows.push({
        seed,
        evidence,
        planted: planted.length,
        inTop: new Set(top.filter(Boolean)).size,
        rightFix: top.filter((hit, rank) => hit?.kind === suspects[rank].correction.kind).length,
        randomMentions: Number(((TOP * planted.length) / places).toFixed(1)),
        randomSuspects: Number(((TOP * hits.filter(Boolean).length) / hits.length).toFixed(1)),
        suspects: suspects.length,
        found: new Set(hits.filter(Boolean)).size,
      });
    }
  }
  return rows;
}

/** Spoils one mention in twenty, with each kind of error in turn. */
async function plant(original: Corpus, seed: number) {
  const random = seededRandom(seed);
  const pick: Pick = (items) => items[Math.floor(random() * items.length)];
  const documents = structuredClone(documentsOf(original));
  const all = documents.flatMap((document) =>
    document.mentions.map((mention) => ({ document, mention, order: random() })),
  );
  const pool = structuredClone(all.map(({ mention }) => mention));
  const chosen = all.toSorted((a, b) => a.order - b.order).slice(0, Math.round(all.length * SHARE));
  const planted = chosen.map(({ document, mention }, index): Planted => {
    const kind = KINDS[index % KINDS.length];
    return { kind, documentId: document.id, span: spoil(kind, document, mention, pool, pick) };
  });
  const places = all.length + planted.filter(({ kind }) => kind === 'remove').length;
  return { gold: await collectCorpus('gold', documents), planted, places };
}

function spoil(
  kind: Planted['kind'],
  document: Document,
  mention: Mention,
  pool: Mention[],
  pick: Pick,
): Span {
  const span = extent(mention.spans);
  const words = wordsOf(document.text ?? '').map(({ start, end }) => ({ start, end }));
  switch (kind) {
    case 'relink': {
      const own = JSON.stringify(mention.link);
      const peers = pool.filter(({ className }) => className === mention.className);
      mention.link = pick(peers.filter(({ link }) => JSON.stringify(link) !== own)).link;
      return span;
    }
    case 'add':
      document.mentions = document.mentions.filter((other) => other !== mention);
      return span;
    case 'remove': {
      const taken = document.mentions.map(({ spans }) => extent(spans));
      const word = pick(words.filter((one) => !taken.some((other) => overlaps(one, other))));
      document.mentions.push({ ...mention, spans: [word] });
      return word;
    }
    case 'respan': {
      const inside = words.filter((word) => overlaps(word, span));
      const rivals = [
        { start: words.findLast(({ end }) => end <= span.start)?.start, end: span.end },
        { start: span.start, end: words.find(({ start }) => start >= span.end)?.end },
        { start: inside.at(1)?.start, end: span.end },
      ];
      const possible = rivals.filter((one): one is Span => !Object.values(one).includes(undefined));
      mention.spans = [pick(possible)];
      return span;
    }
    case 'reclass':
      mention.className = pick(pool.filter((one) => one.className !== mention.className)).className;
      return span;
  }
}
