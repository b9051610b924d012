// Rows in the layouts of publishers' files. All ids and terms are made up.
import path from 'node:path';
import { loadSearchableVocabulary } from '../../src/workspace/vocabulary/vocabulary';
import { listener } from './core';
import { makeFolder } from './workspace';

export const lines = (...rows) => rows.map((row) => `${row}\n`).join('');

/** `status` is TS, STT and ISPREF. */
export function atom(cui, text, options = {}) {
  const {
    language = 'ENG',
    status = 'P PF Y',
    source = 'MSH',
    type = 'ET',
    suppress = 'N',
  } = options;
  const [ts, stt, isPreferred] = status.split(' ');
  return `${cui}|${language}|${ts}|L1|${stt}|S1|${isPreferred}|A1||M1|D990001|${source}|${type}|D990001|${text}|0|${suppress}|256|`;
}

export function place(id, name, options = {}) {
  const {
    others = '',
    population = 0,
    feature = 'P\tPPL',
    ascii = name,
    area = 'NO\t\t04',
  } = options;
  return `${id}\t${name}\t${ascii}\t${others}\t61.1\t-7.2\t${feature}\t${area}\t\t\t\t${population}\t\t35\tEurope/Oslo\t2031-01-18`;
}

export function gene(taxon, id, symbol, type = 'protein-coding') {
  return `${taxon}\t${id}\t${symbol}\t-\t-\t-\t7\t7q1\t-\t${type}\t-\t-\t-\t-\t20310131\t-`;
}

export const dumpRow = (...cells) => `${cells.join('\t|\t')}\t|`;

/** What is suggested in a text under each of these settings of branches. */
export async function inBranches(files, source, text, ...branches) {
  const loaded = await Promise.all(
    branches.map((each) => loadRelease(files, { path: source, ...each })),
  );
  return loaded.map(({ suggested }) => suggested(text).join(' '));
}

/** Writes the files, and loads the sources: paths, or entries as in referent.json. */
export async function loadRelease(files, ...sources) {
  const folder = makeFolder(files);
  const knowledgeBases = sources
    .map((source) => (typeof source === 'string' ? { path: source } : source))
    .map((source) => ({ ...source, path: path.join(folder, source.path) }));
  const context = listener();
  const vocabulary = await loadSearchableVocabulary({ knowledgeBases }, context);
  const { knowledgeBase } = vocabulary;
  const concepts = Array.from({ length: knowledgeBase.size }, (_, index) =>
    knowledgeBase.conceptAt(index),
  );
  return {
    ...vocabulary,
    concepts,
    /** The mentions in a text, each as "words=id", with a question mark for an open choice. */
    suggested: (text) =>
      vocabulary.linker
        .suggest({ text, sections: [] })
        .map(
          ({ spans: [{ start, end }], link }) => `${text.slice(start, end)}=${link?.ids ?? '?'}`,
        ),
    get: (id) => knowledgeBase.get(id),
    /** The current concepts, each as "id: name / other labels in alphabetical order". */
    terms: concepts
      .filter(({ obsolete, labels }) => !obsolete && labels.length > 0)
      .map(({ id, name, labels }) => {
        const others = labels.map(({ text }) => text).filter((text) => text !== name);
        return `${id}: ${[name, ...others.sort()].join(' / ')}`;
      }),
    messages: context.problems.map(({ file, line, message }) => {
      return `${path.basename(file)}${line ? `:${line}` : ''}: ${message}`;
    }),
  };
}
