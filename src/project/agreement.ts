import { basename } from 'node:path';
import { mergeTexts } from '../evaluate/adjudication';
import { type Agreement, measureAgreement } from '../evaluate/agreement';
import type { Comparison } from '../evaluate/agreementReport';
import { type Annotator, shareTexts } from '../evaluate/agreementTexts';
import type { Notice } from '../evaluate/report';
import { SIDECAR_SUFFIX } from '../formats/sidecar';
import type { Document } from '../model/document';
import { isDecided, type Mention } from '../model/mention';
import { InputError } from '../text/problems';
import { compareText, counted } from '../text/strings';
import { type CorpusOptions, readCorpus } from './corpus';
import type { JobContext } from './jobContext';
import { loadVocabulary, type VocabularySettings } from './vocabulary';

export interface AgreementRequest {
  /** A file or a folder for each annotator. */
  annotators: string[];
  vocabulary?: VocabularySettings;
  /** Overrides the detection of formats. */
  format?: string;
  encoding?: string;
}

interface Work {
  path: string;
  documents: Document[];
  /** The stored suggestions that were left out. */
  unreviewed: number;
}

export async function compareAnnotatorFiles(
  request: AgreementRequest,
  context: JobContext,
): Promise<Comparison> {
  const { vocabulary, format, encoding } = request;
  const works: Work[] = [];
  for (const path of request.annotators.toSorted(compareText)) {
    context.progress(`Reading ${basename(path)}`, works.length / request.annotators.length);
    works.push(await readWork(path, { report: context.report, format, encoding }));
  }
  const knowledgeBase = vocabulary && (await loadVocabulary(vocabulary, context)).knowledgeBase;

  context.progress('Comparing');
  const names = namesOf(works);
  const annotators = works.map(({ documents }, index) => ({ name: names[index], documents }));
  const { texts, notices } = shareTexts(annotators, { knowledgeBase });
  notices.push(...works.flatMap((work, index) => unreviewedNotice(work, names[index])));
  if (texts.length === 0) {
    const causes = notices.slice(0, 4).map(({ message }) => ` ${message}`);
    const message = `no document can be compared with another annotator's.${causes.join('')}`;
    throw new InputError(works[0].path, undefined, message);
  }
  const { overall, pairs } = measureAgreement(names, texts);
  return {
    annotators: annotators.map(summaryOf).sort((a, b) => compareText(a.name, b.name)),
    overall,
    pairs,
    texts: mergeTexts(texts),
    knowledgeBases: vocabulary?.knowledgeBases.map(({ path }) => basename(path)) ?? [],
    notices: [...pairs.flatMap(foreignIdsNotice), ...notices],
  };
}

export function isFromSidecar({ source }: Document): boolean {
  return source?.annotationPath?.endsWith(SIDECAR_SUFFIX) === true;
}

/** Where decisions are told from suggestions, only they count, and only the documents with one. */
async function readWork(path: string, options: CorpusOptions): Promise<Work> {
  const all: Document[] = [];
  for await (const document of readCorpus([path], options)) {
    all.push(document);
  }
  const hasStatuses = all.some((one) => !isFromSidecar(one) && one.mentions.some(isDecided));
  const work: Work = { path, documents: [], unreviewed: 0 };
  for (const document of all) {
    const needsDecision = hasStatuses || isFromSidecar(document);
    const mentions = document.mentions.filter((mention) => !needsDecision || isByPerson(mention));
    work.unreviewed += document.mentions.length - mentions.length;
    if (!needsDecision || mentions.length > 0) {
      work.documents.push({ ...document, mentions });
    }
  }
  return work;
}

/** Other tools let a person mark a span without linking it. */
function isByPerson(mention: Mention): boolean {
  return isDecided(mention) || (!mention.link && mention.provenance?.author !== undefined);
}

/** The author, if all decisions have the same. Namesakes are told apart by their paths. */
function namesOf(works: Work[]): string[] {
  const plain = works.map(({ path, documents }) => {
    const mentions = documents.flatMap((document) => document.mentions);
    const authors = new Set(mentions.flatMap(({ provenance }) => provenance?.author || []));
    return authors.size === 1 ? [...authors][0] : basename(path);
  });
  const withPaths = tellApart(plain, (index) => works[index].path);
  return tellApart(withPaths, (index) => String(index + 1));
}

function tellApart(names: string[], detail: (index: number) => string): string[] {
  return names.map((name, index) =>
    names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} (${detail(index)})`,
  );
}

function summaryOf({ name, documents }: Annotator) {
  return { name, documents: new Set(documents.map(({ id }) => id)).size };
}

function unreviewedNotice({ unreviewed }: Work, name: string): Notice[] {
  const message = `${name} has ${counted(unreviewed, 'unreviewed suggestion')}: not counted.`;
  return unreviewed > 0 ? [{ severity: 'info', message }] : [];
}

function foreignIdsNotice({ annotators, spans, links }: Agreement): Notice[] {
  const message =
    `${annotators.join(' and ')} share ${counted(spans.shared, 'span')} but not one link. ` +
    'If they write ids differently, compare them through a knowledge base.';
  return spans.shared > 0 && links.f1 === 0 ? [{ severity: 'warning', message }] : [];
}
