import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'csv-parse/sync';
import { Parser } from 'n3';
import { collectCorpus } from '../../src/evaluate/corpus';
import type { Document } from '../../src/model/document';
import { linkTo, type Mention } from '../../src/model/mention';
import { groupBy, sum } from '../../src/util/collections';
import { spansKey } from '../../src/text/span';
import { explainCorpora } from './run';

// The tables hold four systems' false positives. From them, and from the gold where we have it,
// an evaluation is rebuilt. The people's labels and comments never reach it.

type Row = Record<string, string>;

const SYSTEMS = ['spotlight', 'babelnet', 'aida', 'recognyze'];
const CLASSES: Record<string, string> = { Annotator: 'AN', Dataset: 'DS', KB: 'KB' };

export async function compareWithPeople(data: string) {
  const reuters = readNif(path.join(data, 'n3/Reuters-128.ttl'));
  const verdicts = [
    ...(await classify(readTable(data, 'reuters50'), reuters)),
    ...(await classify(readTable(data, 'kore50'), new Map())),
    ...(await classify(readTable(data, 'rbb'), new Map())),
  ];
  const rowsOf = (isHeldOut: boolean) =>
    verdicts.filter((one) => isInTestHalf(one.doc) === isHeldOut);
  return { tuning: summarize(rowsOf(false)), test: summarize(rowsOf(true)) };
}

/** The rules were written while reading only the other half. Do not read this one. */
function isInTestHalf(documentId: string): boolean {
  return sum(Array.from(documentId, (character) => character.charCodeAt(0))) % 2 === 1;
}

function summarize(verdicts: { people: string; ours: string }[]) {
  const count = (test: (verdict: (typeof verdicts)[number]) => boolean) =>
    verdicts.filter(test).length;
  const hasClass = (ours: string) => ours !== 'UN' && ours !== 'none';
  const classes = ['AN', 'DS', 'KB'].map((name) => ({
    rows: name,
    labelled: count(({ people }) => people === name),
    suggested: count(({ ours }) => ours === name),
    agreed: count(({ people, ours }) => people === name && ours === name),
    alwaysAN: count(({ people }) => people === name && name === 'AN'),
  }));
  const withClass = {
    rows: 'those with a suggested class',
    labelled: count(({ ours }) => hasClass(ours)),
    suggested: count(({ ours }) => hasClass(ours)),
    agreed: count(({ people, ours }) => people === ours),
    alwaysAN: count(({ people, ours }) => people === 'AN' && hasClass(ours)),
  };
  const all = {
    rows: 'all, taking no class for AN',
    labelled: verdicts.length,
    suggested: verdicts.length,
    agreed: count(({ people, ours }) => people === (hasClass(ours) ? ours : 'AN')),
    alwaysAN: count(({ people }) => people === 'AN'),
  };
  return [...classes, withClass, all];
}

function readTable(data: string, name: string): Row[] {
  return parse<Row>(readFileSync(path.join(data, `nel-errors/${name} - Annotations.tsv`)), {
    delimiter: '\t',
    quote: false,
    columns: (header: string[]) => header.map((column) => column.toLowerCase()),
  });
}

async function classify(rows: Row[], known: Map<string, Document>) {
  const documents = new Map(known);
  for (const [id, own] of groupBy(rows, ({ doc }) => doc)) {
    documents.set(id, goldOf(id, own, known.get(id)));
  }
  const systems = SYSTEMS.map((system) =>
    collectCorpus(
      system,
      [...documents.values()].map((document) => ({
        ...document,
        mentions: rows
          .filter((row) => row.doc === document.id && row[system] === '1')
          .map((row) => mentionOf(row.start, row.end, row.link, row.type)),
      })),
    ),
  );
  const gold = await collectCorpus('gold', documents.values());
  const explanation = explainCorpora(gold, await Promise.all(systems));
  return rows.map((row) => {
    const cases = explanation.systems[SYSTEMS.findIndex((system) => row[system] === '1')]?.cases;
    const found = cases?.find(
      ({ documentId, system }) =>
        documentId === row.doc && system && spansKey(system.spans) === `${row.start}-${row.end}`,
    );
    return { doc: row.doc, people: CLASSES[row.errortype], ours: found?.cause?.class ?? 'none' };
  });
}

/** At a row's span, the gold is what the row says. Without a text, the rows' words make one. */
function goldOf(id: string, rows: Row[], known: Document | undefined): Document {
  const judged = new Set(rows.map(({ start, end }) => `${start}-${end}`));
  const mentions = [
    ...(known?.mentions.filter(({ spans }) => !judged.has(spansKey(spans))) ?? []),
    ...rows.filter((row) => row.goldlink).map((row) => mentionOf(row.start, row.end, row.goldlink)),
  ];
  const text =
    known?.text ??
    rows.reduce((sofar, { start, end, surfaceform }) => {
      const before = sofar.slice(0, Number(start)).padEnd(Number(start));
      return before + surfaceform.padEnd(Number(end) - Number(start)) + sofar.slice(Number(end));
    }, '');
  return { id, text, sections: [], mentions };
}

function mentionOf(start: string, end: string, id: string, className?: string): Mention {
  const spans = [{ start: Number(start), end: Number(end) }];
  const link = id.includes('notInWiki') ? { kind: 'nil' as const } : linkTo(id);
  return { spans, className, status: 'SELECTED', link, meanings: [] };
}

/** Each subject's address ends in the document's number and the offsets. */
function readNif(file: string): Map<string, Document> {
  const documents = new Map<string, Document>();
  for (const { subject, predicate, object } of new Parser().parse(readFileSync(file, 'utf8'))) {
    const address = /\/(\d+)#char=(\d+),(\d+)$/.exec(subject.value);
    if (!address) {
      continue;
    }
    const [, id, start, end] = address;
    const document = documents.get(id) ?? { id, sections: [], mentions: [] };
    documents.set(id, document);
    if (predicate.value.endsWith('#isString')) {
      document.text = object.value;
    } else if (predicate.value.endsWith('#taIdentRef')) {
      document.mentions.push(mentionOf(start, end, object.value));
    }
  }
  return documents;
}
