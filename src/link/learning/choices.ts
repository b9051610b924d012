// Turns an annotated document into examples for the ranker, the classifier and the verifier.
import { currentIds } from '../../kb/idRules';
import { compareMentions, linkedIds, linkTo } from '../../model/mention';
import { extent, quote, spansKey } from '../../text/span';
import { groupBy } from '../../util/collections';
import type { Linker } from '../linker';
import type { Resources, Work } from '../work';
import type { Choice } from './choice';
import { classOptions } from './classes';
import { featuresOf, optionsOfDrafts } from './linkOptions';
import { linkName, termOf } from './memory';
import { isComplete, markedIn, type TrainingDocument } from './model';
import { verifierFeatures } from './verifier';

/** A document with its state after the steps that learn nothing, so that those run only once. */
export interface StartedDocument extends TrainingDocument {
  work: Work;
}

/** For each marked mention, the choice of its link and of its class. */
export function linkAndClassChoices(
  annotated: StartedDocument,
  linker: Linker,
  classNames: string[],
): { links: Choice[]; classes: Choice[] } {
  const { resources } = linker;
  const marked = new Map(markedIn(annotated).map((mention) => [spansKey(mention.spans), mention]));
  const given = [...marked.values()].map(({ spans }) => ({ spans }));
  const start = linker.run(annotated.document, { given }, 'memory');
  // The steps that find word forms and short forms pass over given spans. With their drafts added,
  // the ranker learns how far to trust them.
  const found = annotated.work.drafts.filter(
    ({ spans, link, provenance }) =>
      link && provenance?.matcher !== 'exact' && marked.has(spansKey(spans)),
  );
  const drafts = [...found, ...start.drafts].sort(compareMentions);
  const work = linker.resume({ ...start, drafts }, 'ranker');
  const links: Choice[] = [];
  const classes: Choice[] = [];
  const seen = new Set<unknown>();
  optionsOfDrafts(work, resources).forEach((options, index) => {
    const draft = work.drafts[index];
    const { link, className } = marked.get(spansKey(draft.spans)) ?? {};
    const right =
      link?.kind === 'concepts' ? linkTo(...currentIds(linkedIds({ link }), resources)) : link;
    // A term that repeats within a document gives only one ranking example.
    if (right && !seen.has(options)) {
      seen.add(options);
      const answer = options.findIndex((option) => linkName(option.link) === linkName(right));
      links.push({ options: featuresOf(options), answer: answer < 0 ? options.length : answer });
    }
    if (className !== undefined && classNames.includes(className)) {
      classes.push({
        options: classOptions(draft, work, classNames, resources),
        answer: classNames.indexOf(className),
      });
    }
  });
  return { links, classes };
}

/** The repeats of a term in one document, each with the choice of whether it is a mention. */
export interface TermChoices {
  term: string;
  choices: Choice[];
}

/** Covers each draft that was decided or lies in a fully marked part. `work` is before `merge`. */
export function mentionChoices(
  annotated: TrainingDocument,
  work: Work,
  resources: Resources,
): TermChoices[] {
  const decided = new Set(annotated.document.mentions.map(({ spans }) => spansKey(spans)));
  const marked = new Set(markedIn(annotated).map(({ spans }) => spansKey(spans)));
  const known = verifierFeatures(work, resources)
    .map((features, index) => ({ features, spans: work.drafts[index].spans }))
    .filter(({ spans }) => decided.has(spansKey(spans)) || isComplete(annotated, extent(spans)));
  const byTerm = groupBy(known, ({ spans }) => termOf(quote(work.text, spans)));
  return [...byTerm].map(([term, repeats]) => ({
    term,
    choices: repeats.map(({ features, spans }) => ({
      options: [[], features],
      answer: Number(marked.has(spansKey(spans))),
    })),
  }));
}
