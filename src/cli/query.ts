import { basename, isAbsolute, relative, resolve } from 'node:path';
import { SIDECAR_SUFFIX } from '../formats/sidecar';
import { parseQuery } from '../kb/query/parse';
import { formatTerm, QueryError } from '../kb/query/query';
import type { Linker } from '../link/linker';
import type { Document } from '../model/document';
import { readConfig } from '../workspace/config/config';
import { CONFIG_FILE } from '../workspace/config/names';
import { readCorpus, type CorpusOptions } from '../workspace/corpus/corpus';
import { requireEmbeddings } from '../workspace/vocabulary/embeddings';
import { statIfExists } from '../io/files';
import { withTraining } from '../workspace/learning/learning';
import type { LinkerSettings } from '../workspace/config/linkerSettings';
import { readTrainingTexts } from '../workspace/learning/learningTexts';
import { QueryRun, type QueryHit } from '../workspace/tasks/query';
import { loadSearchableVocabulary } from '../workspace/vocabulary/vocabulary';
import { addSuggestions, workspaceTexts } from '../workspace/tasks/workspaceTexts';
import { Offsets } from '../text/offsets';
import { collapseSpace, counted } from '../util/strings';
import { defineCommand, EXIT, flag, UsageError, type Flags } from './command';
import { inputOptions, KB_OPTION, requiredSettings, TRUST_OPTION } from './options';
import { printPart } from './stdout';
import type { Terminal } from './terminal';

const OPTIONS = {
  kb: KB_OPTION,
  suggest: flag(
    '--suggest',
    "add suggestions to a corpus's own annotations, as is always done for texts",
  ),
  json: flag('--json', 'print one JSON object a line'),
  trust: TRUST_OPTION,
  ...inputOptions(),
};

export const queryCommand = defineCommand({
  name: 'query',
  summary: 'List the mentions of a concept, or of everything under it',
  usage: 'QUERY [INPUT...] [options]',
  details:
    "QUERY is a name, an id, 'under NAME', or a query such as '?(part_of(NAME))'.\n" +
    "An INPUT is a text or an annotated corpus; by default the project's texts.",
  options: OPTIONS,

  async run(args, flags, terminal) {
    try {
      await runQuery(args, flags, terminal);
      return EXIT.done;
    } catch (error) {
      if (!(error instanceof QueryError)) {
        throw error;
      }
      terminal.say(describeQueryError(error));
      return EXIT.badInput;
    }
  },
});

async function runQuery(args: string[], flags: Flags<typeof OPTIONS>, terminal: Terminal) {
  if (args.length === 0) {
    throw new UsageError('give a QUERY');
  }
  const [query, ...inputs] = args;
  // Reports a syntax error before the wait for a large knowledge base.
  parseQuery(query);
  const { kb = [], format, encoding, trust } = flags;
  const options = { report: terminal.report, format, encoding, acceptPlainText: true };
  const project = inputs.length === 0 ? await readProject(kb, terminal) : undefined;
  const settings = { ...(await requiredSettings(kb, terminal)), trust };
  const vocabulary = await loadSearchableVocabulary(settings, terminal);
  const run = new QueryRun(vocabulary, query);

  // Training waits until it is needed: a corpus's own mentions need no linker.
  let trained: Promise<Linker> | undefined;
  const linker = () => (trained ??= trainedLinker(vocabulary.linker, settings, terminal));
  const documents = project
    ? workspaceTexts({ ...project, linker: await linker(), encoding }, terminal)
    : readInputs(inputs, options, async (document) =>
        flags.suggest || isText(document)
          ? addSuggestions(document, await linker(), terminal)
          : document,
      );
  let total = 0;
  for await (const document of documents) {
    const hits = run.hitsIn(document);
    total += hits.length;
    const lines = flags.json ? toJson(hits, document) : hits.map(toLine);
    if (lines.length > 0) {
      await printPart(`${lines.join('\n')}\n`);
    }
  }
  terminal.say(counted(total, 'mention'));
  for (const { summary, query: wider } of run.leftOut()) {
    terminal.say(`${summary} left out; see ${wider}`);
  }
}

async function trainedLinker(untrained: Linker, settings: LinkerSettings, terminal: Terminal) {
  // A faulty text of the project is reported when it is searched.
  const texts = await readTrainingTexts(settings.learning ?? { gold: [] }, () => undefined);
  return requireEmbeddings(await withTraining(texts, untrained, settings, terminal), settings);
}

async function readProject(knowledgeBases: string[], { report }: Terminal) {
  const named = knowledgeBases.find((file) => basename(file) === CONFIG_FILE);
  if (named === undefined && !(await statIfExists(CONFIG_FILE))) {
    throw new UsageError(`name an INPUT, or run this in a folder with a ${CONFIG_FILE}`);
  }
  const configPath = resolve(named ?? CONFIG_FILE);
  return { configPath, config: await readConfig(configPath, report) };
}

async function* readInputs(
  inputs: string[],
  options: CorpusOptions,
  prepare: (document: Document) => Promise<Document>,
): AsyncGenerator<Document> {
  // A text may be named twice: by itself, by its folder or by its sidecar.
  const texts = new Set<string>();
  for await (const document of readCorpus([...new Set(inputs)], options)) {
    const path = isText(document) ? document.source?.textPath : undefined;
    if (path === undefined || !texts.has(path)) {
      yield await prepare(document);
    }
    if (path !== undefined) {
      texts.add(path);
    }
  }
}

/** Whether a document is a plain text, with or without a sidecar, and not a part of a corpus file. */
function isText({ source }: Document): boolean {
  return !source || source.annotationPath === `${source.textPath}${SIDECAR_SUFFIX}`;
}

function describeQueryError({ message, corrections }: QueryError): string {
  const lines = corrections.map(({ term, description = '' }) =>
    `  ${formatTerm(term)}  ${collapseSpace(description)}`.trimEnd(),
  );
  const offer = lines.length > 0 ? ['Did you mean:', ...lines] : [];
  return [`error: query, ${message}`, ...offer].join('\n');
}

/** Lines and columns count from 1. A line of annotations, which is marked whole, has no column. */
function locate({ place }: QueryHit): { file?: string; line?: number; column?: number } {
  if (!place) {
    return {};
  }
  const [{ start, end }] = place.ranges;
  const isWholeLine = start.column === 0 && end.column === 0;
  const near = relative('.', place.path);
  return {
    file: near.startsWith('..') || isAbsolute(near) ? place.path : near,
    line: start.line + 1,
    column: isWholeLine ? undefined : start.column + 1,
  };
}

function toLine(hit: QueryHit): string {
  const { file = hit.document, line, column } = locate(hit);
  const { words, concepts, status } = hit;
  const fields = [
    [file, line, column].filter((part) => part !== undefined).join(':'),
    words?.text ?? '',
    concepts.map(({ id }) => id).join('|'),
    concepts.map(({ name }) => name).join('|'),
    status,
  ];
  // Users' text must neither add a field nor send control codes to the terminal.
  return fields.map((field) => field.replace(/\p{Cc}+/gu, ' ')).join('\t');
}

function toJson(hits: QueryHit[], { text = '' }: Document): string[] {
  const offsets = new Offsets(text, 'codePoints');
  return hits.map((hit) => {
    const { document, words, status, concepts, distance } = hit;
    const spans = hit.spans
      .map((span) => offsets.toFile(span))
      .map(({ start, end }) => [start, end]);
    return JSON.stringify({
      document,
      ...locate(hit),
      spans,
      ...words,
      status,
      concepts,
      distance,
    });
  });
}
