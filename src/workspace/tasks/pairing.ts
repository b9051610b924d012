// Pairs a system's documents with the gold's, and maps its offsets onto the gold's texts.
import {
  collectCorpus,
  documentsOf,
  documentWithText,
  mentionsOf,
  type Corpus,
} from '../../evaluate/corpus';
import { examples } from '../../evaluate/notices/notice';
import { pairByTokens } from '../../formats/conll/pairing';
import { hasQuotes, TextPlacer } from '../../formats/textPlacer';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { documentKey, type Document } from '../../model/document';
import { isPlaced } from '../../model/mention';
import { groupBy } from '../../util/collections';
import { InputError, type ReportProblem } from '../../util/problems';
import { counted, isSameText } from '../../util/strings';
import { placeAnswers, targetsOf } from './answerPairing';
import { inQuotedOffsets } from './goldWithoutText';
import { withNamesResolved } from './namedLinks';

type Warn = (message: string) => void;

export interface SystemFile {
  /** The name of the system's file or folder in messages. */
  file: string;
  report: ReportProblem;
  /** The texts that were given apart from the gold, in their order. */
  texts?: Document[];
  /** Resolves the names that the system gives in place of ids. */
  knowledgeBase?: KnowledgeBase;
}

/** A mention that cannot be placed on its words in the gold is reported, and marked as misplaced. */
export async function alignWithGold(
  gold: Corpus,
  system: Corpus,
  origin: SystemFile,
): Promise<Corpus> {
  const { file, report, knowledgeBase } = origin;
  const warn = (message: string) => report({ severity: 'warning', file, message });
  const placer = new TextPlacer(report, file, 'system');
  const all = documentsOf(system);
  const [answers, others] = [
    all.filter(({ pending }) => pending),
    all.filter(({ pending }) => !pending),
  ];
  const named = pairByKey(gold, others);
  const paired = [
    ...pairByText(gold, pairByTokens(documentsOf(gold), named, warn), warn),
    ...(answers.length > 0
      ? pairAnswers(gold, answers, { ...origin, warn, placer, hasOthers: others.length > 0 })
      : []),
  ];
  refuseSharedIds(gold, paired, file);
  paired.forEach((each) => placer.preview(each, documentWithText(gold, each.id)?.text));
  const placed = paired.map((document) => placeInGold(document, gold, placer));
  const isScorable = placed.some(({ mentions }) =>
    mentions.some((mention) => isPlaced(mention) || mention.unlocated),
  );
  if (!isScorable && placed.concat(all).some(({ mentions }) => mentions.length > 0)) {
    throw new InputError(file, undefined, "not one of its mentions fits the gold's words");
  }
  const aligned = knowledgeBase
    ? withNamesResolved(placed, mentionsOf(gold), knowledgeBase, warn)
    : placed;
  const isSame = aligned.length === all.length && aligned.every((one, at) => one === all[at]);
  return isSame ? system : collectCorpus(system.name, aligned);
}

/**
 * Pairs a model's answers by id, else by text, else by order, and places their mentions. `hasOthers`
 * says that the system has documents in other formats too.
 */
function pairAnswers(
  gold: Corpus,
  answers: Document[],
  origin: SystemFile & { warn: Warn; placer: TextPlacer; hasOthers: boolean },
): Document[] {
  const { file, texts = [], warn, placer, hasOthers } = origin;
  const inFile = groupBy(answers, ({ source }) => source?.annotationPath);
  // A file's name is the id of its only answer. Any other id that was made up says nothing.
  const isWholeFile = ({ source, text }: Document) =>
    source?.hasMadeUpId === true &&
    text === undefined &&
    inFile.get(source.annotationPath)?.length === 1;
  const isNamed = (answer: Document) => !answer.source?.hasMadeUpId || isWholeFile(answer);
  const named = pairByKey(gold, withoutFolders(gold, answers));
  const sharesIds = named.some((answer) => isNamed(answer) && gold.documents.has(answer.id));
  // A run's folder may also hold a list of labels or of settings, which reads as a list of words.
  const isStray = (answer: Document) =>
    (sharesIds || hasOthers) &&
    isWholeFile(answer) &&
    !gold.documents.has(answer.id) &&
    !answer.pending?.some(({ spans, link }) => spans.length > 0 || link);
  const strays = named.filter(isStray).map(({ id }) => id);
  if (strays.length > 0) {
    warn(
      `passed over ${counted(strays.length, 'file')} without links or offsets whose name the gold lacks (${examples(strays)})`,
    );
  }
  const kept = named.filter((answer) => !isStray(answer));
  const renamed = sharesIds ? pairByText(gold, kept, warn) : kept;
  const ofGold = Array.from(gold.documents, ([id, [first]]) => documentWithText(gold, id) ?? first);
  const hasId = (answer: Document) => isNamed(answer) || (sharesIds && answer.text !== undefined);
  const targets =
    kept.length > 0 ? targetsOf(renamed, hasId, { gold: ofGold, texts }, { file, warn }) : [];
  return placeAnswers(renamed, targets, placer);
}

/** A script often names a text by its path, such as texts/a.txt, where the gold has only "a". */
function withoutFolders(gold: Corpus, answers: Document[]): Document[] {
  const keys = new Set(Array.from(gold.documents.keys(), documentKey));
  const isKnown = (id: string) => keys.has(documentKey(id));
  const shortened = (id: string) => {
    const parts = id.split(/[\\/]/);
    return parts.map((_, from) => parts.slice(from).join('/')).find(isKnown) ?? id;
  };
  const paths = groupBy(new Set(answers.map(({ id }) => id)), shortened);
  return answers.map((answer) => {
    const id = shortened(answer.id);
    return paths.get(id)?.length === 1 ? { ...answer, id } : answer;
  });
}

/** An id that the gold lacks may be another spelling of one that it has. */
function pairByKey(gold: Corpus, system: Document[]): Document[] {
  if (system.every(({ id }) => gold.documents.has(id))) {
    return system;
  }
  const taken = new Set(system.map(({ id }) => id));
  const free = [...gold.documents.keys()].filter((id) => !taken.has(id));
  const byKey = groupBy(free, documentKey);
  return system.map((document) => {
    const ids = gold.documents.has(document.id) ? [] : byKey.get(documentKey(document.id));
    return ids?.length === 1 ? { ...document, id: ids[0] } : document;
  });
}

/**
 * Pairs documents by a text that occurs once on each side. If the sides share ids, this applies
 * only when some id names different texts, or was renumbered because two texts had it.
 */
function pairByText(gold: Corpus, system: Document[], warn: Warn): Document[] {
  const sharesIds = system.some(({ id }) => gold.documents.has(id));
  const differs = ({ id, text = '' }: Document) =>
    !isSameText(text, documentWithText(gold, id)?.text ?? text);
  const isMisnamed = (document: Document) =>
    document.text !== undefined && (!gold.documents.has(document.id) || differs(document));
  const hasWrongIds = system.some((document) => document.text !== undefined && differs(document));
  const misnamed = system.filter((document) => {
    return (!sharesIds || hasWrongIds || document.source?.writtenId) && isMisnamed(document);
  });
  if (misnamed.length === 0) {
    return system;
  }
  const keyOf = ({ text }: Document) => text?.replace(/\s/g, '');
  const [inGold, inSystem] = [documentsOf(gold), system].map((side) => groupBy(side, keyOf));
  const ids = new Map<Document, string>();
  for (const document of misnamed) {
    const key = keyOf(document);
    const partners = key ? (inGold.get(key) ?? []) : [];
    if (partners.length === 1 && inSystem.get(key)?.length === 1) {
      ids.set(document, partners[0].id);
    }
  }
  const count = [...ids].filter(([document, id]) => document.id !== id).length;
  if (count > 0) {
    const cause = sharesIds
      ? "some documents have other ids than the gold's of the same text"
      : 'no document has an id of the gold';
    warn(`${cause}; ${counted(count, 'is', 'are')} paired by equal text`);
  }
  return system.map((document) => ({ ...document, id: ids.get(document) ?? document.id }));
}

/** Where one side has two texts under an id, a side without texts cannot say which it means. */
function refuseSharedIds(gold: Corpus, system: Document[], file: string): void {
  const sides = [documentsOf(gold), system];
  for (const [index, side] of sides.entries()) {
    const shared = new Set(side.flatMap(({ source }) => source?.writtenId ?? []));
    const vague = sides[1 - index].find(({ id, text }) => text === undefined && shared.has(id));
    if (vague) {
      const whose = index === 0 ? 'the gold' : 'this system';
      const message = `${whose} has different texts with the id "${vague.id}"; give each its own`;
      throw new InputError(file, undefined, message);
    }
  }
}

/** Offsets with neither a text nor quoted words cannot be checked, and stay as they are. */
function placeInGold(document: Document, gold: Corpus, placer: TextPlacer): Document {
  const { id, text } = document;
  const partner = documentWithText(gold, id);
  if (partner?.text === undefined) {
    const quoted = (gold.documents.get(id) ?? []).filter(hasQuotes);
    return text === undefined || quoted.length === 0
      ? document
      : inQuotedOffsets(document, quoted, placer.listenerOf(document));
  }
  if (text === undefined ? !placer.canCheck(document) : isSameText(text, partner.text)) {
    return document;
  }
  const { mentions } =
    text === undefined
      ? placer.giveText(document, partner.text)
      : { mentions: placer.moveMentions(document, partner.text, "the gold's") };
  const source = { ...partner.source, annotationPath: document.source?.annotationPath };
  const { sections, sentences } = partner;
  return { ...document, text: partner.text, sections, sentences, mentions, source };
}
