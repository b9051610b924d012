import { learnsClassesAlone, withClassLink } from '../../link/learning/classLinks';
import { examplesOf as trainingExamplesOf, Memory } from '../../link/learning/memory';
import type { TrainingDocument, TrainingExample } from '../../link/learning/model';
import type { Linker } from '../../link/linker';
import { isFinished, type Document } from '../../model/document';
import type { Mention } from '../../model/mention';
import { withSuggestions } from '../../model/withSuggestions';
import { subtract } from '../../text/regions';
import { sentencesOf } from '../../text/sentences';
import { countLeading, extent, union, type Span } from '../../text/span';
import type { TrainingText } from './learningTexts';
import { isLearntFrom, isTrainingDecision } from './trainingExamples';
import { inRunningText } from '../../model/xmlMentions';

/** Returns the training examples in the stored mentions of a project's text. */
export function examplesOfText(
  { text, mentions }: Pick<Document, 'text' | 'mentions'>,
  isGold: boolean,
  linker: Linker,
): TrainingExample[] {
  return trainingExamplesOf(
    inRunningText({ text, mentions: learntMentions(mentions, isGold, linker) }),
    linker.resources,
  );
}

function learntMentions(mentions: Mention[], isGold: boolean, { resources }: Linker): Mention[] {
  const learnt = mentions.filter((mention) => isLearntFrom(mention, isGold));
  return learnsClassesAlone(resources.knowledgeBase) ? learnt.map(withClassLink) : learnt;
}

/** Returns the input for training: each text's decisions, and the parts in which every mention is marked. */
export function examplesOf(given: readonly TrainingText[], linker: Linker): TrainingDocument[] {
  const texts = given.map((text) => ({ ...text, document: inRunningText(text.document) }));
  const documents = texts.map(({ key, document, isGold }) => {
    const mentions = learntMentions(document.mentions, isGold, linker);
    return { ...document, id: key, mentions };
  });
  // The trained model is left out, or it would be trained on its own misses.
  const memory = new Memory(
    documents.map((one) => [one.id, trainingExamplesOf(one, linker.resources)]),
  );
  const remembering = linker.with({ model: undefined, memory });
  return texts.map(({ document, isGold }, index) => ({
    document: documents[index],
    complete:
      isGold || isFinished(document)
        ? certainParts(document, isGold)
        : reviewedParts(document, remembering),
  }));
}

function certainParts({ text = '', mentions }: Document, isGold: boolean): Span[] | undefined {
  const uncertain = mentions.filter((mention) => !isLearntFrom(mention, isGold));
  const whole = { start: 0, end: text.length };
  return uncertain.length > 0
    ? subtract([whole], sentencesOf(text, whole).filter(holdsOneOf(uncertain)))
    : undefined;
}

/**
 * Nothing records what a person has read of an unfinished text. We take them to have read from one sentence with a
 * decision to the next, unless a term on the way is still open or marked "not sure".
 */
function reviewedParts(document: Document, linker: Linker): Span[] {
  const { text = '', mentions } = document;
  const shown = withSuggestions(mentions, linker.suggest(document), linker.resources);
  const isOpen = holdsOneOf(shown.filter((mention) => !isTrainingDecision(mention)));
  const hasDecision = holdsOneOf(mentions.filter(isTrainingDecision));
  const parts: Span[] = [];
  let current: Span | undefined;
  for (const sentence of sentencesOf(text, { start: 0, end: text.length })) {
    if (isOpen(sentence)) {
      current = undefined;
    } else if (hasDecision(sentence) && current) {
      current.end = sentence.end;
    } else if (hasDecision(sentence)) {
      current = { ...sentence };
      parts.push(current);
    }
  }
  return parts;
}

function holdsOneOf(mentions: Mention[]): (sentence: Span) => boolean {
  const covered = union(mentions.map(({ spans }) => extent(spans)));
  return ({ start, end }) => {
    const next = covered.at(countLeading(covered.length, (index) => covered[index].end <= start));
    return next !== undefined && next.start < end;
  };
}
