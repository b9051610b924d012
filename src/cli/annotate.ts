import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import type { Linker } from '../link/linker';
import type { Document } from '../model/document';
import { readCorpus, readCorpusItems, type CorpusOptions } from '../workspace/corpus/corpus';
import { requireEmbeddings } from '../workspace/vocabulary/embeddings';
import { statOfStored } from '../io/files';
import { suggestFully, trainOn } from '../workspace/learning/learning';
import { withRunOptions } from '../workspace/config/linkerSettings';
import {
  KnownDocuments,
  readTrainingTexts,
  type TrainingText,
} from '../workspace/learning/learningTexts';
import { filesOfLinker } from '../workspace/corpus/protectedFiles';
import { isWorthReadingAhead, withPrescan, type CorpusItem } from '../worker/readAhead';
import { compileVocabulary, openLinker } from '../workspace/vocabulary/vocabulary';
import { groupBy } from '../util/collections';
import { InputError } from '../util/problems';
import { spansKey } from '../text/span';
import { counted } from '../util/strings';
import { EXIT, parseOptions, UsageError, type Command } from './command';
import {
  corpusOptions,
  INPUT_HELP,
  INPUT_OPTIONS,
  requireInputs,
  vocabularySettings,
} from './options';
import { chooseDestination, OUTPUT_HELP, OUTPUT_OPTIONS, writeDocuments } from './output';
import type { Terminal } from './terminal';
import { TRUST_HELP, TRUST_OPTIONS } from './trust';

export const annotateCommand: Command = {
  name: 'annotate',
  summary: "Find a knowledge base's terms in texts and link them",
  usage:
    '[INPUT]... [--text TEXT]... [--kb FILE]... [--learn GOLD]... [--given-spans] [--nested] [--fuzzy K] [--trust] [--to FORMAT] [-o OUT]',
  help: [
    '--text TEXT      a text to annotate, given here instead of in a file',
    '--kb FILE        a knowledge base, or a referent.json; by default the one in this folder',
    '--learn GOLD     first learn from this annotated file or folder; repeatable',
    "--given-spans    link the input's own mentions, keeping their spans and classes, and find no others",
    '--nested         also find terms inside and across other terms',
    '--fuzzy K        also find terms with up to K wrong characters, from 0 to 3',
    ...TRUST_HELP,
    ...OUTPUT_HELP,
    ...INPUT_HELP,
  ],

  async run(args, context) {
    const { values, positionals } = parseOptions(args, {
      ...INPUT_OPTIONS,
      ...OUTPUT_OPTIONS,
      ...TRUST_OPTIONS,
      kb: { type: 'string', multiple: true },
      learn: { type: 'string', multiple: true },
      'given-spans': { type: 'boolean' },
      nested: { type: 'boolean' },
      fuzzy: { type: 'string' },
      text: { type: 'string', multiple: true },
    });
    const texts = values.text ?? [];
    requireInputs([...positionals, ...texts], 'INPUT, or give a --text');
    const { learn = [], 'given-spans': hasGivenSpans = false } = values;
    if (hasGivenSpans && texts.length > 0) {
      throw new UsageError('--given-spans needs annotated input, and a --text has no spans');
    }
    if ([...learn, ...positionals].filter((path) => path === '-').length > 1) {
      throw new UsageError('only one input can come from stdin');
    }
    const fuzzy = parseFuzzy(values.fuzzy);
    const options: CorpusOptions = {
      ...corpusOptions(values, context),
      ...(hasGivenSpans ? { side: 'gold' } : { acceptPlainText: true, textsOnly: true }),
    };
    const configured = await vocabularySettings(values.kb ?? [], context);
    const settings = withRunOptions(configured, {
      learn,
      nested: values.nested,
      fuzzy,
      trust: values.trust,
    });
    const destination = await chooseDestination(values, [
      ...positionals,
      ...filesOfLinker(settings),
    ]);
    if (settings.learning.gold.length === 0) {
      spareTheCompiler();
    }
    const vocabulary = await compileVocabulary(settings, context);
    const untrained = openLinker(vocabulary, settings);
    const all = await readTrainingTexts(settings.learning, context.report);
    const teaching = hasGivenSpans ? await withoutInputs(all, positionals, options, context) : all;
    const training = teaching.length > 0 && (await trainOn(teaching, untrained, settings, context));
    const notice = (message: string) => context.say(`warning: ${message}`);
    const linker = await requireEmbeddings(
      training ? untrained.withModel(training.model) : untrained,
      settings,
    );
    const learntFrom = new KnownDocuments(teaching.map(({ document }) => document));
    const inputs = readInputs(texts, positionals, options);
    const usesThread = !hasGivenSpans && (await isWorthReadingAhead(positionals));
    const thread = { workerFile: join(__dirname, 'prescan.js'), indexes: vocabulary, notice };
    const items = usesThread ? withPrescan(inputs, thread) : inputs;
    const documents = annotate(items, options, { linker, learntFrom, hasGivenSpans });
    await writeDocuments(documents, destination, context);
    return EXIT.done;
  },
};

/**
 * Once V8 has inlined `map`, it makes arrays of another kind, and all the code that they reach is
 * compiled again. That costs more than the inlining saves: 7 % of a run over 20,000 abstracts.
 * Training is the other way round.
 */
function spareTheCompiler(): void {
  setFlagsFromString('--no-turbo-inline-array-builtins');
}

function parseFuzzy(value: string | undefined): number | undefined {
  if (value !== undefined && !/^[0-3]$/.test(value)) {
    throw new UsageError(`--fuzzy must be 0, 1, 2 or 3, not "${value}"`);
  }
  return value === undefined ? undefined : Number(value);
}

/** Reads the input ahead, to keep its links out of the learning. A pipe cannot be read twice. */
async function withoutInputs(
  texts: TrainingText[],
  paths: string[],
  options: CorpusOptions,
  terminal: Terminal,
): Promise<TrainingText[]> {
  const known = new KnownDocuments(texts.map(({ document }) => document));
  const shared: Document[] = [];
  for (const path of texts.length > 0 ? paths : []) {
    if (await statOfStored(path)) {
      for await (const document of readCorpus([path], { ...options, report: () => undefined })) {
        shared.push(...(known.has(document) ? [document] : []));
      }
    }
  }
  const inInput = new KnownDocuments(shared);
  const kept = texts.filter(({ document }) => !inInput.has(document));
  if (kept.length < texts.length) {
    const left = counted(texts.length - kept.length, 'document');
    terminal.say(`warning: nothing is learnt from ${left} that the input has too`);
  }
  return kept;
}

async function* readInputs(
  texts: string[],
  paths: string[],
  options: CorpusOptions,
): AsyncGenerator<CorpusItem> {
  for (const [index, text] of texts.entries()) {
    yield {
      document: { id: `text-${index + 1}`, text, sections: [], mentions: [] },
      file: '--text',
    };
  }
  yield* readCorpusItems(paths, options);
}

interface Annotator {
  linker: Linker;
  learntFrom: KnownDocuments;
  hasGivenSpans: boolean;
}

async function* annotate(
  items: AsyncIterable<CorpusItem>,
  options: CorpusOptions,
  annotator: Annotator,
): AsyncGenerator<Document> {
  for await (const item of items) {
    yield await annotated(item, options, annotator);
  }
}

async function annotated(
  { document, file, prescan }: CorpusItem,
  { report }: CorpusOptions,
  { linker, learntFrom, hasGivenSpans }: Annotator,
): Promise<Document> {
  const { id, text, mentions, metadata } = document;
  const line = mentions[0]?.sourceLine;
  if (text === undefined) {
    throw new InputError(file, line, `the document "${id}" has no text to annotate`);
  }
  if (learntFrom.has(document)) {
    const message = `the document "${id}" has the id or the text of one that was learnt from`;
    if (hasGivenSpans) {
      throw new InputError(file, line, `${message}; give the input as a file to have it left out`);
    }
    report({ severity: 'warning', file, message: `${message}, so its result is no fair test` });
  }
  const given = hasGivenSpans ? spansOf(document) : undefined;
  // PubTator's relations are annotations too, and are not the linker's.
  const kept = Object.entries(metadata ?? {}).filter(([namespace]) => namespace !== 'pubtator');
  // A copy: hung on a document that was read ahead, they would stay until a full garbage collection.
  return {
    ...document,
    mentions: await suggestFully(linker, document, { report, file, given, prescan }),
    metadata: kept.length > 0 ? Object.fromEntries(kept) : undefined,
  };
}

/** A rejection is no mention, and one that is written twice is linked once. */
function spansOf({ mentions }: Document) {
  const marked = mentions.filter(({ status }) => status !== 'REJECTED');
  const distinct = groupBy(marked, ({ spans, className }) => `${spansKey(spans)} ${className}`);
  return [...distinct.values()].map(([{ spans, className }]) => ({ spans, className }));
}
