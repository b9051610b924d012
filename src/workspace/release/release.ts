// Writes a corpus as train, dev and test, with a manifest.
import { basename, join } from 'node:path';
import { hasFileForEach, type CountLoss } from '../../formats/format';
import { statIfExists } from '../../io/files';
import { filesIn } from '../../io/folders';
import type { Document } from '../../model/document';
import { collect } from '../../util/collections';
import { InputError, type ReportProblem } from '../../util/problems';
import { counted } from '../../util/strings';
import {
  fileParts,
  folderFiles,
  Losses,
  writableDocuments,
  writeFolder,
  type Destination,
  type Documents,
  type FolderFile,
} from '../corpus/exportCorpus';
import {
  agreementOf,
  byName,
  countsOf,
  describeKnowledgeBase,
  describeScheme,
  isManifest,
  MANIFEST_FILE,
  MANIFEST_FORMAT,
  refuseNewerManifest,
} from './manifest';
import type { ExportedProject } from './project';
import { PARTS, splitDocuments, type Part, type PartSizes, type Split } from './split';

export interface Release {
  inputs: readonly string[];
  split: Split;
  project: ExportedProject;
  /** What was left out or is doubtful, in words. Called after the last document has been read. */
  remarks(): string[];
}

/** Writes all files or none. Returns what the format left out, and each part's number of documents. */
export async function writeRelease(
  documents: AsyncIterable<Document>,
  destination: Destination,
  release: Release,
  report: ReportProblem,
): Promise<{ losses: Losses; sizes: PartSizes }> {
  const { format, path } = destination;
  const losses = new Losses();
  const sizes = { train: 0, dev: 0, test: 0 };
  async function* files(source: Documents) {
    await refuseNewerManifest(join(path, MANIFEST_FILE));
    const isFolder = hasFileForEach(format);
    const all = await collect(writableDocuments(source, { ...destination, isFolder }, report));
    const parts = divide(all, release);
    PARTS.forEach((part) => (sizes[part] = parts[part].length));
    // All parts get the same columns.
    const alike = { ...format, ...format.forCorpus?.(all), forCorpus: undefined };
    const lossesOf = { train: new Losses(), dev: new Losses(), test: new Losses() };
    for (const part of PARTS) {
      const lose: CountLoss = (what) => [losses, lossesOf[part]].forEach((one) => one.count(what));
      yield* partFiles(parts[part], part, { ...destination, format: alike }, lose);
    }
    const manifest = await manifestOf(parts, lossesOf, destination, release, report);
    yield [MANIFEST_FILE, `${JSON.stringify(manifest, undefined, 2)}\n`] satisfies FolderFile;
  }
  const detect = (head: string) => isManifest(head) || format.detect(head);
  await writeFolder(documents, { ...destination, format: { ...format, detect } }, files);
  return { losses, sizes };
}

function divide(documents: Document[], { inputs, split }: Release) {
  const parts = splitDocuments(documents, split);
  const wanted = PARTS.filter((part) => split.shares[part] > 0);
  const filled = wanted.filter((part) => parts[part].length > 0);
  if (filled.length < wanted.length) {
    const texts = counted(filled.length, 'different text');
    const message = `${texts} cannot be split into ${wanted.join(', ')}; nothing was written`;
    throw new InputError(inputs.join(', '), undefined, message);
  }
  return parts;
}

function nameOfPart(part: Part, { format }: Destination): string {
  return hasFileForEach(format) ? `${part}/` : part + format.extension;
}

async function* partFiles(
  documents: Document[],
  part: Part,
  destination: Destination,
  lose: CountLoss,
): AsyncGenerator<FolderFile> {
  const name = nameOfPart(part, destination);
  if (!hasFileForEach(destination.format)) {
    yield [name, fileParts(documents, destination.format, lose)];
    return;
  }
  const folder = join(destination.path, part);
  const earlier = new Set((await statIfExists(folder)) ? await filesIn(folder) : []);
  for await (const [file, content] of folderFiles(documents, destination, lose)) {
    earlier.delete(join(folder, file));
    yield [name + file, content];
  }
  const stale = [...earlier].find((file) => !basename(file).startsWith('.'));
  if (stale !== undefined) {
    const cause = `this file is not part of the new ${part}, and would be taken for it`;
    throw new InputError(stale, undefined, `${cause}; choose another folder, or delete this one`);
  }
}

async function manifestOf(
  parts: Record<Part, Document[]>,
  losses: Record<Part, Losses>,
  destination: Destination,
  release: Release,
  report: ReportProblem,
) {
  const { inputs, split, project } = release;
  const scheme = await project.scheme();
  const describePart = (part: Part) => ({
    file: nameOfPart(part, destination),
    ...countsOf(parts[part], scheme),
    leftOut: byName(losses[part].counts),
    ids: parts[part].map(({ id }) => id),
  });
  return {
    ...MANIFEST_FORMAT,
    to: destination.format.name,
    ...split,
    total: countsOf(Object.values(parts).flat(), scheme),
    remarks: release.remarks(),
    agreement: (await agreementOf(inputs, report)) ?? null,
    knowledgeBases: await Promise.all((await project.knowledgeBases()).map(describeKnowledgeBase)),
    scheme: scheme ? describeScheme(scheme) : null,
    splits: Object.fromEntries(PARTS.map((part) => [part, describePart(part)])),
  };
}
