// Open terms as questions for a model that chooses among their candidates, and the effect of its answers.
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { linkedIds, linkTo, type Mention } from '../../model/mention';
import { spansKey, type Span } from '../../text/span';
import { groupBy, memoize } from '../../util/collections';
import { shorten } from '../../util/strings';
import type { Proposals } from './proposals';
import { pooled } from './votes';

const MAX_CANDIDATES = 10;
const MAX_DESCRIPTION = 200;

export interface Question {
  spans: Span[];
  /** Best first. */
  candidates: { id: string; description: string }[];
}

export function questionsAbout(
  mentions: readonly Mention[],
  knowledgeBase: KnowledgeBase,
): Question[] {
  const candidateOf = memoize((id: string) => {
    const { name, definition, parents = [] } = knowledgeBase.find(id) ?? {};
    const kinds = parents.flatMap((parent) => knowledgeBase.find(parent)?.name || []).join(', ');
    const description = [name, definition ?? (kinds && `under ${kinds}`)]
      .filter(Boolean)
      .join(': ');
    return { id, description: shorten(description, MAX_DESCRIPTION) };
  });
  return mentions
    .filter(({ link, meanings }) => !link && meanings.length > 0)
    .map(({ spans, meanings }) => ({
      spans,
      candidates: meanings.slice(0, MAX_CANDIDATES).map(({ id }) => candidateOf(id)),
    }));
}

/** A model's answer to a question. Without an id, it has found that no candidate fits. */
export function choiceOf({ spans }: Question, id: string | undefined): Mention {
  return id === undefined
    ? { spans, status: 'TO_DISAMBIGUATE', meanings: [] }
    : { spans, status: 'SELECTED', link: linkTo(id), meanings: [] };
}

/** Links the open terms on whose candidate all the models agree. Other mentions stay as they are. */
export function withChoices(mentions: Mention[], choices: readonly Proposals[]): Mention[] {
  if (choices.length === 0) {
    return mentions;
  }
  const answers = groupBy(
    choices.flatMap(({ source, mentions: chosen }) => chosen.map((choice) => ({ source, choice }))),
    ({ choice }) => spansKey(choice.spans),
  );
  return mentions.map((mention) => {
    const given = (mention.link ? [] : (answers.get(spansKey(mention.spans)) ?? [])).flatMap(
      ({ source, choice }) => {
        const id = linkedIds(choice).at(0);
        // The candidates may have changed since the question.
        const isOutdated = id !== undefined && !mention.meanings.some((one) => one.id === id);
        return isOutdated ? [] : { source, id };
      },
    );
    return given.length > 0 ? answered(mention, given) : mention;
  });
}

function answered(mention: Mention, answers: { source: string; id?: string }[]): Mention {
  const [{ id }] = answers;
  const link = id !== undefined && answers.every((one) => one.id === id) ? linkTo(id) : undefined;
  const votes = answers.flatMap((one) =>
    one.id === undefined ? [] : { id: one.id, probability: 1 },
  );
  const meanings = pooled([...mention.meanings, ...votes], link);
  const remarks = answers.map(({ source, id: chosen }) =>
    chosen === undefined
      ? `${source} finds that no candidate fits.`
      : `${source} chose ${link ? 'this' : chosen} among the candidates.`,
  );
  const { matcher, confidence, reason } = mention.provenance ?? {};
  return {
    ...mention,
    className: (link && meanings[0].className) ?? mention.className,
    status: link ? 'SELECTED' : 'TO_DISAMBIGUATE',
    link,
    meanings,
    provenance: {
      matcher,
      strategy: link && 'chat',
      confidence,
      reason: [...remarks, reason].filter(Boolean).join(' '),
    },
  };
}
