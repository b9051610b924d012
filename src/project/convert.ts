// Import, Export and `referent convert`: annotations from any format into another.
import { collectCorpus, documentsOf } from '../evaluate/corpus';
import { writableFormatNamed } from '../formats/registry';
import { withText, type Document } from '../model/document';
import type { Mention } from '../model/mention';
import { extent } from '../text/span';
import { counted } from '../text/strings';
import { readCorpus, type CorpusOptions } from './corpus';
import { needsTexts, writeCountingLosses, type Destination } from './exportCorpus';
import { withCorrections } from './goldFiles';
import type { JobContext } from './jobContext';
import { FilesExistError } from './stagedFolder';

export interface Conversion {
  inputs: string[];
  /** Files or folders with the texts of the documents that come without one. */
  texts?: string[];
  /** Makes the corrections that lie beside each input. */
  corrected?: boolean;
  /** Marks the machine's links as a person's, as for gold that is not to be gone through again. */
  reviewed?: boolean;
}

export async function* readConverted(
  { inputs, texts = [], corrected, reviewed }: Conversion,
  corpusOptions: CorpusOptions,
): AsyncGenerator<Document> {
  const options = { ...corpusOptions, warnOfLayout: true };
  const textsById = await readTexts(texts, options);
  for await (const read of (corrected ? readCorrected : readCorpus)(inputs, options)) {
    const text = read.text === undefined ? textsById.get(read.id) : undefined;
    const document = text === undefined ? read : withGivenText(read, text, options);
    yield reviewed ? { ...document, mentions: document.mentions.map(asReviewed) } : document;
  }
}

function asReviewed(mention: Mention): Mention {
  return mention.status === 'SELECTED' ? { ...mention, status: 'REVIEWED' } : mention;
}

async function* readCorrected(paths: readonly string[], options: CorpusOptions) {
  for (const path of paths) {
    const original = await collectCorpus(path, readCorpus([path], options));
    yield* documentsOf((await withCorrections(original, path, options.report)).corpus);
  }
}

/** Faults in the mentions that may come with the texts are of no concern. */
async function readTexts(paths: string[], { encoding }: CorpusOptions) {
  const report = () => undefined;
  const texts = new Map<string, string | undefined>();
  for await (const { id, text } of readCorpus(paths, { report, encoding, acceptPlainText: true })) {
    texts.set(id, texts.get(id) ?? text);
  }
  return texts;
}

function withGivenText(document: Document, text: string, { report }: CorpusOptions): Document {
  const placed = withText(document, text);
  const mentions = placed.mentions.filter(({ spans, sourceLine }) => {
    const fits = extent(spans).end <= text.length;
    if (!fits) {
      const file = document.source?.annotationPath ?? document.id;
      const message = `the span ends after the text that was given for "${document.id}"`;
      report({ severity: 'error', file, line: sourceLine, message });
    }
    return fits;
  });
  return { ...placed, mentions };
}

export interface ConvertRequest extends Conversion, Omit<Destination, 'format'> {
  /** The name of the format to write. */
  to: string;
  sidecarsOnly?: boolean;
}

const PROGRESS_STEP = 100;

export interface Converted {
  documents: number;
  /** A rejection says that there is no mention, and is not counted. */
  mentions: number;
  /** Documents that were left out for want of a text. */
  withoutText: number;
  /** The first document's id. */
  firstId?: string;
  /** Files that stood in the way. If there are any, nothing was written. */
  existing: string[];
  /** What the format cannot hold, such as "notes", and how often it was left out. */
  losses: [what: string, count: number][];
}

export async function convertFiles(
  request: ConvertRequest,
  context: JobContext,
): Promise<Converted> {
  const format = writableFormatNamed(request.to);
  if (!format) {
    throw new Error(`"${request.to}" is not a format that can be written`);
  }
  const { inputs, texts = [], spared = [] } = request;
  const destination = { ...request, format, spared: [...inputs, ...texts, ...spared] };
  const { report } = context;
  const result: Converted = { documents: 0, mentions: 0, withoutText: 0, existing: [], losses: [] };
  async function* counting() {
    const options = { report, sidecarsOnly: request.sidecarsOnly };
    for await (const document of readConverted(request, options)) {
      if (document.text === undefined && needsTexts(destination)) {
        result.withoutText++;
      } else {
        result.firstId ??= document.id;
        result.documents++;
        result.mentions += document.mentions.filter(({ status }) => status !== 'REJECTED').length;
      }
      if (result.documents % PROGRESS_STEP === 0) {
        context.progress(counted(result.documents, 'document'));
      }
      yield document;
    }
  }
  try {
    const losses = await writeCountingLosses(counting(), destination, report);
    result.losses = [...losses.counts];
  } catch (error) {
    if (!(error instanceof FilesExistError)) {
      throw error;
    }
    result.existing = error.files;
  }
  return result;
}
