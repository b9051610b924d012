// Short ways to build the core's inputs.
import path from 'node:path';
import { loadSearchableVocabulary } from '../../src/workspace/vocabulary/vocabulary';
import { Input } from '../../src/io/input';
import { makeFolder } from './workspace';

/** "a [b] c" returns the text "a b c" and the span of b. Brackets may nest. */
export function marked(source) {
  const spans = [];
  const open = [];
  let text = '';
  for (const character of source) {
    if (character === '[') {
      open.push({ start: text.length, end: 0 });
      spans.push(open.at(-1));
    } else if (character === ']') {
      open.pop().end = text.length;
    } else {
      text += character;
    }
  }
  return { text, spans };
}

/** The reverse of `marked`. */
export function mark(text, spans) {
  let result = '';
  for (let index = 0; index <= text.length; index++) {
    result += ']'.repeat(spans.filter(({ end }) => end === index).length);
    result += '['.repeat(spans.filter(({ start }) => start === index).length);
    result += text[index] ?? '';
  }
  return result;
}

export async function collect(items) {
  const all = [];
  for await (const item of items) {
    all.push(item);
  }
  return all;
}

/** A job context that gathers what is reported. */
export function listener() {
  const problems = [];
  return { problems, report: (problem) => problems.push(problem), progress: () => {} };
}

export async function readAs(format, content, options = {}) {
  const { problems, report } = listener();
  const documents = await collect(
    format.read(await Input.fromString('input', content, { ...options, report })),
  );
  return { documents, problems };
}

/** Loads one knowledge base from its content. */
export async function vocabularyOf(content, { source = {}, ...settings } = {}) {
  const file = path.join(makeFolder({ kb: content }), 'kb');
  const context = listener();
  const knowledgeBases = [{ path: file, ...source }];
  const vocabulary = await loadSearchableVocabulary({ knowledgeBases, ...settings }, context);
  return { ...vocabulary, problems: context.problems };
}

/** A knowledge base with one concept for each label: C1, C2 and so on. */
export function vocabularyOfLabels(labels, settings) {
  return vocabularyOf(labels.map((label, index) => `C${index + 1}||${label}\n`).join(''), settings);
}

/** A whole file of these documents, and what the format left out, once for each time. */
export function writeAs(format, documents) {
  const losses = [];
  const parts = documents.map((document) => format.write(document, (what) => losses.push(what)));
  const { start = '', between = '', end = '' } = format.frame ?? {};
  return { content: start + parts.join(between) + end, losses };
}
