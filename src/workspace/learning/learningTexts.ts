import { dirname, relative, resolve, sep } from 'node:path';
import { documentsOf } from '../../evaluate/corpus';
import { SIDECAR_SUFFIX, textFileOf } from '../../formats/sidecar';
import { unmarkedKey } from '../../link/learning/model';
import { documentKey, isFinished, type Document } from '../../model/document';
import { isDecided } from '../../model/mention';
import { digestOf } from '../../util/digest';
import { collect, groupBy } from '../../util/collections';
import { fileError, InputError, type ReportProblem } from '../../util/problems';
import { spansKey } from '../../text/span';
import { readConfig } from '../config/config';
import { readCorpus } from '../corpus/corpus';
import { withForwardSlashes } from '../../io/files';
import { filesBelow } from '../../io/folders';
import { withCorrections } from '../corpus/goldFiles';
import type { LearningSettings } from '../config/linkerSettings';
import { readTextDocument } from '../../annotations/textDocument';
import { openText } from '../corpus/textEncoding';

/** A text to learn from, with all its stored mentions. */
export interface TrainingText {
  /** Identifies the text in the linker's memory. Ids will not do, as two corpora may share them. */
  key: string;
  document: Document;
  /** Gold is marked throughout. In a project's text, the work may be half done. */
  isGold: boolean;
}

/** The key of one of a project's texts. */
export function keyOfText(configPath: string, textPath: string): string {
  return `text ${withForwardSlashes(relative(dirname(configPath), textPath))}`;
}

export function isKeyOfText(key: string): boolean {
  return key.startsWith('text ') && !key.endsWith(unmarkedKey(''));
}

export async function readTrainingTexts(
  { gold, decisionsOf, annotator }: LearningSettings,
  report: ReportProblem,
): Promise<TrainingText[]> {
  const documents: Document[] = [];
  for (const path of gold) {
    (await readGold(path, report)).forEach((document) => documents.push(document));
  }
  if (decisionsOf === undefined) {
    return goldTexts(documents);
  }
  // The gold may hold the project's own texts. Each is then used once, under the key that its decisions update.
  const texts = goldTexts(documents).map((text) => {
    const { textPath, annotationPath } = text.document.source ?? {};
    const hasSidecar = textPath !== undefined && annotationPath?.endsWith(SIDECAR_SUFFIX);
    return hasSidecar ? { ...text, key: keyOfText(decisionsOf, textPath) } : text;
  });
  const taken = new Set(texts.map(({ key }) => key));
  const decided = await readDecidedTexts(decisionsOf, report, annotator);
  return [...texts, ...decided.filter(({ key }) => !taken.has(key))];
}

/** Whether one of the project's texts is named as gold, or lies in a folder that is. */
export function isInGold(path: string, { gold }: LearningSettings): boolean {
  const places = gold.map((place) => resolve(textFileOf(place)));
  return places.some((place) => path === place || path.startsWith(place + sep));
}

async function readGold(path: string, report: ReportProblem): Promise<Document[]> {
  const read = await collect(readCorpus([path], { report, side: 'gold' }));
  if (read.every(({ text }) => text === undefined)) {
    throw new InputError(path, undefined, 'learning needs texts, and this gold has none');
  }
  const original = { name: path, documents: groupBy(read, ({ id }) => id) };
  const corrected = documentsOf((await withCorrections(original, path, report)).corpus);
  // From such a gold the linker would learn that no word is ever a mention.
  if (corrected.every(({ text, mentions }) => text === undefined || mentions.length === 0)) {
    throw new InputError(path, undefined, 'learning needs mentions, and these texts have none');
  }
  return corrected;
}

/** Merges the copies of each document, and leaves out documents without a text. */
export function goldTexts(documents: readonly Document[]): TrainingText[] {
  const withText = documents.filter(({ text }) => text !== undefined);
  const copies = groupBy(withText, ({ id, text = '' }) => `gold ${id} ${digestOf(text)}`);
  return [...copies].map(([key, same]) => {
    const all = same.flatMap(({ mentions }) => mentions);
    const distinct = groupBy(all, ({ spans, link }) => JSON.stringify([spansKey(spans), link]));
    const mentions = [...distinct.values()].map(([first]) => first);
    return { key, document: { ...same[0], mentions }, isGold: true };
  });
}

/** Reads the project's texts that have a decision or are finished, and reports those that cannot be read. */
export async function readDecidedTexts(
  configPath: string,
  report: ReportProblem,
  annotator?: string,
): Promise<TrainingText[]> {
  const config = await readConfig(resolve(configPath), () => undefined, annotator);
  const root = dirname(resolve(configPath));
  const texts: TrainingText[] = [];
  for await (const file of filesBelow(root)) {
    const path = textFileOf(file);
    if (path === file || !config.covers(path)) {
      continue;
    }
    try {
      const name = withForwardSlashes(relative(root, path));
      const document = await readTextDocument(await openText(path, { report }), name, {
        report,
      });
      if (document.mentions.some(isDecided) || isFinished(document)) {
        texts.push({ key: keyOfText(configPath, path), document, isGold: false });
      }
    } catch (error) {
      report(fileError(path, error).problem);
    }
  }
  return texts;
}

/** A set of documents that recognises one by its id, or by its text whatever the spacing. */
export class KnownDocuments {
  private readonly identities: Set<string>;

  constructor(documents: readonly Document[]) {
    this.identities = new Set(documents.flatMap(identitiesOf));
  }

  has(document: Document): boolean {
    return (
      this.identities.size > 0 &&
      identitiesOf(document).some((identity) => this.identities.has(identity))
    );
  }
}

function identitiesOf({ id, text }: Document): string[] {
  return [`id ${documentKey(id)}`, ...(text ? [`text ${digestOf(text.replace(/\s+/g, ''))}`] : [])];
}
