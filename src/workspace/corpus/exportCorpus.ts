import type { CountLoss, WritableFormat } from '../../formats/format';
import { referent } from '../../formats/referent';
import type { Document } from '../../model/document';
import { inBatches } from '../../io/byteBatch';
import { digestOf } from '../../util/digest';
import { collect } from '../../util/collections';
import { InputError, type ReportProblem } from '../../util/problems';
import { DistinctStems } from '../../io/fileNames';
import { isFile } from '../../io/files';
import { withImportRecord, withoutImportRecord } from './importRecord';
import {
  checkAgainstSource,
  checkAgainstSources,
  checkOutput,
  checkOutputFolder,
  notingSources,
  type ProtectedInputs,
} from './protectedFiles';
import { discardStage, newStage, StagedFolder } from '../../io/stagedFolder';
import { textDocumentFiles } from './newText';
import { writeAtomically } from '../../io/writer';
import { encode } from '../../io/decode';
import { isXmlFile } from '../../text/xml/prolog';

export type Documents = AsyncIterable<Document> | Iterable<Document>;

/** A path within a folder, with forward slashes, and the file's content. */
export type FolderFile = [
  name: string,
  content: string | AsyncIterable<string | Buffer> | (string | Buffer)[],
];

export interface Destination {
  format: WritableFormat;
  path: string;
  /** One file for each document. Our own format is then a text with a sidecar. */
  isFolder: boolean;
  /** Whether files in the folder may be replaced. A single output file always may. */
  overwrite?: boolean;
  /** The files and folders that the run reads, which are never replaced. */
  spared?: readonly string[];
  /** Whether the output may be a file that the documents were read from. */
  inPlace?: boolean;
  /** The staging folder, for a caller that has to remove it after a cancelled job. */
  stage?: string;
}

/** What a format left out, and how often. */
export class Losses {
  readonly counts = new Map<string, number>();

  readonly count: CountLoss = (what) => this.counts.set(what, (this.counts.get(what) ?? 0) + 1);

  report(format: string, file: string, report: ReportProblem): void {
    for (const [what, count] of this.counts) {
      const message = `left out, as ${format} cannot hold them: ${what} (${count})`;
      report({ severity: 'warning', file, message });
    }
  }
}

/**
 * Yields a file's content in parts. At the end, reports against `name` what the format left out.
 */
export async function* formatDocuments(
  documents: Documents,
  format: WritableFormat,
  name: string,
  report: ReportProblem,
): AsyncGenerator<string | Buffer> {
  const losses = new Losses();
  const writable = writableDocuments(documents, { format, path: name, isFolder: false }, report);
  yield* fileParts(writable, format, losses.count);
  losses.report(format.name, name, report);
}

export async function* fileParts(source: Documents, given: WritableFormat, lose: CountLoss) {
  if (given.copiesText) {
    yield* copyOfOnly(await collect(source), given, lose);
    return;
  }
  const all = given.forCorpus && (await collect(source));
  const [documents, format] = all ? [all, given.forCorpus?.(all) ?? given] : [source, given];
  let styled: WritableFormat | undefined;
  const distinct = format.joinsEqualIds ? withDistinctIds(documents, lose) : documents;
  for await (const document of distinct) {
    const isFirst = styled === undefined;
    styled ??= format.styledAfter?.(document) ?? format;
    const before = (isFirst ? styled.frame?.start : styled.frame?.between) ?? '';
    yield before + styled.write(withoutImportRecord(document), lose);
  }
  const { start = '', end = '' } = (styled ?? format).frame ?? {};
  yield (styled ? '' : start) + end;
}

function copyOfOnly(documents: Document[], format: WritableFormat, lose: CountLoss) {
  if (documents.length > 1) {
    const cause = `${format.name} has a file for each document, and there are ${documents.length}`;
    throw new InputError(documents[1].id, undefined, `${cause}; write them to a folder`);
  }
  return documents.map((document) => copyOf(document, format, lose));
}

function copyOf(document: Document, format: WritableFormat, lose: CountLoss): string | Buffer {
  const written = format.write(withoutImportRecord(document), lose);
  return encode(written, document.source?.asSaved?.encoding);
}

async function* withDistinctIds(documents: Documents, lose: CountLoss) {
  const taken = new Set<string>();
  for await (const document of documents) {
    let { id } = document;
    for (let count = 2; taken.has(id); count++) {
      id = `${document.id}-${count}`;
    }
    taken.add(id);
    if (id !== document.id) {
      lose('repeated document ids, which get a number');
    }
    yield { ...document, id };
  }
}

/** Writes all of the documents or, after a failure, nothing. Reports what the format left out. */
export async function writeCorpus(
  documents: Documents,
  destination: Destination,
  report: ReportProblem,
): Promise<void> {
  const losses = await writeCountingLosses(documents, destination, report);
  losses.report(destination.format.name, destination.path, report);
}

/** As `writeCorpus`, but returns the losses instead of reporting them. */
export async function writeCountingLosses(
  documents: Documents,
  destination: Destination,
  report: ReportProblem,
): Promise<Losses> {
  const losses = new Losses();
  const writable = writableDocuments(documents, destination, report);
  if (destination.isFolder) {
    await writeFolder(writable, destination, (all) => folderFiles(all, destination, losses.count));
  } else {
    await writeFile(writable, destination, losses.count);
  }
  return losses;
}

/** Throws if the output would replace an input or a person's work. Writing checks this too. */
export async function checkDestination(destination: Destination): Promise<void> {
  await (destination.isFolder
    ? checkOutputFolder(destination.path)
    : checkOutput(destination.path, protectedInputsOf(destination)));
}

function protectedInputsOf({ spared = [], format }: Destination): ProtectedInputs {
  return { inputs: spared, isOutput: (head) => format.detect(head) };
}

async function writeFile(documents: Documents, destination: Destination, lose: CountLoss) {
  const { format, path, inPlace } = destination;
  await checkDestination(destination);
  const checked =
    !inPlace && (await isFile(path))
      ? notingSources(documents, (source) => checkAgainstSource(path, source))
      : documents;
  await writeAtomically(path, inBatches(fileParts(checked, format, lose)));
}

/** Writes all of the files that `filesOf` makes of the documents or, after a failure, none. */
export async function writeFolder(
  documents: Documents,
  destination: Destination,
  filesOf: (documents: Documents) => AsyncIterable<FolderFile>,
): Promise<void> {
  const { path, inPlace, overwrite = false, stage = newStage(path) } = destination;
  await checkDestination(destination);
  const folder = new StagedFolder(stage);
  const sources: string[] = [];
  const noted = inPlace ? documents : notingSources(documents, (source) => sources.push(source));
  try {
    for await (const [name, content] of filesOf(noted)) {
      await folder.add(name, typeof content === 'string' ? content : inBatches(content));
    }
    await folder.finish(overwrite, async (replaced) => {
      for (const file of replaced) {
        await checkOutput(file, protectedInputsOf(destination));
      }
      await checkAgainstSources(replaced, sources);
    });
  } finally {
    await discardStage(stage);
  }
}

/** Whether the output cannot do without a document's text, as a folder that holds each as a file. */
export function needsTexts({ format, isFolder }: Destination): boolean {
  const hasTextFiles = isFolder && (format.hasTextApart === true || format === referent);
  return hasTextFiles || format.needsText === true;
}

/**
 * Skips the documents that lack a needed text and, in a folder, duplicates, which would be annotated
 * twice. Throws if no text is left for a format that is made of nothing else.
 */
export async function* writableDocuments(
  documents: Documents,
  destination: Destination,
  report: ReportProblem,
) {
  const seen = new Set<string>();
  let hasWritten = false;
  let fileWithoutText: string | undefined;
  for await (const document of documents) {
    const file = document.source?.annotationPath ?? destination.path;
    const line = document.mentions[0]?.sourceLine;
    const digest = destination.isFolder && digestOf(referent.write(document, () => undefined));
    if (digest && seen.has(digest)) {
      const message = `the document "${document.id}" comes twice alike, and is written once`;
      report({ severity: 'warning', file, line, message });
    } else if (document.text === undefined && needsTexts(destination)) {
      const message = `the document "${document.id}" has no text; give the texts too`;
      report({ severity: 'error', file, line, message });
      fileWithoutText ??= file;
    } else {
      if (digest) {
        seen.add(digest);
      }
      hasWritten = true;
      yield document;
    }
  }
  if (fileWithoutText !== undefined && !hasWritten && destination.format.needsText) {
    const message = `no document has a text, and ${destination.format.name} needs it; give the texts too`;
    throw new InputError(fileWithoutText, undefined, message);
  }
}

export async function* folderFiles(
  documents: Documents,
  { format, path }: Destination,
  lose: CountLoss,
) {
  const stems = new DistinctStems();
  const settings = format.folderSettings?.();
  let position = 0;
  for await (const document of documents) {
    settings?.add(document);
    const stem = stems.next(document.id);
    if (format.copiesText) {
      const name = isXmlFile(stem) ? stem : stem + format.extension;
      yield [name, [copyOf(document, format, lose)]] satisfies FolderFile;
      continue;
    }
    yield* Object.entries(
      format === referent
        ? await textDocumentFiles(withImportRecord(document, ++position), stem, path)
        : documentFiles(withoutImportRecord(document), stem, format, lose),
    );
  }
  yield* Object.entries(settings?.files() ?? {});
}

function documentFiles(document: Document, stem: string, format: WritableFormat, lose: CountLoss) {
  const styled = format.styledAfter?.(document) ?? format.forCorpus?.([document]) ?? format;
  const { start = '', end = '' } = styled.frame ?? {};
  const files = { [stem + format.extension]: start + styled.write(document, lose) + end };
  if (format.hasTextApart) {
    files[`${stem}.txt`] = document.text ?? '';
    if (stem !== document.id) {
      lose('document ids that cannot name a file');
    }
  }
  return files;
}
