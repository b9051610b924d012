// Turns an annotated document into examples for the ranker, the classifier and the verifier.
import { currentIds } from '../../kb/idRules';
import { linkedIds, linkTo } from '../../model/mention';
import { extent, quote, spansKey } from '../../text/span';
import { groupBy } from '../../util/collections';
import type { Linker } from '../linker';
import type { Resources, Work } from '../work';
import type { Choice } from './choice';
import { classOptions } from './classes';
import { featuresOf, optionsOfDrafts } from './linkOptions';
import { linkName } from './memory';
import { isComplete, markedIn, type TrainingDocument } from './model';
import { verifierFeatures } from './verifier';

/** For each marked mention, the choice of its link and of its class. */
export function linkAndClassChoices(
  annotated: TrainingDocument,
  linker: Linker,
  classNames: string[],
): { links: Choice[]; classes: Choice[] } {
  const { resources } = linker;
  const marked = new Map(markedIn(annotated).map((mention) => [spansKey(mention.spans), mention]));
  const work = linker.run(
    annotated.document,
    { given: [...marked.values()].map(({ spans }) => ({ spans })) },
    'ranker',
  );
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

/** For each draft that was decided or lies in a fully marked part, whether it is a mention. */
export function mentionChoices(
  annotated: TrainingDocument,
  work: Work,
  resources: Resources,
): Choice[] {
  const decided = new Set(annotated.document.mentions.map(({ spans }) => spansKey(spans)));
  const marked = new Set(markedIn(annotated).map(({ spans }) => spansKey(spans)));
  const known = verifierFeatures(work, resources)
    .map((features, index) => ({ features, spans: work.drafts[index].spans }))
    .filter(({ spans }) => decided.has(spansKey(spans)) || isComplete(annotated, extent(spans)));
  const byTerm = groupBy(known, ({ spans }) => quote(work.text, spans).toLowerCase());
  // The repeats of a term in one document are not independent, and together count once.
  return [...byTerm.values()].flatMap((repeats) =>
    repeats.map(({ features, spans }) => ({
      options: [[], features],
      answer: Number(marked.has(spansKey(spans))),
      weight: 1 / repeats.length,
    })),
  );
}
