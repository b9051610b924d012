// Cause rules for spans that overlap a span of the other side.
import { contains, extent } from '../../text/span';
import type { Annotation } from '../annotations';
import { boundaryFault, type BoundaryFault, type BoundaryKind } from './boundaries';
import type { Rule, RuleInput } from './ruleInput';
import { quoted, wordsAt } from './wording';

const said = (side: Annotation) => quoted(wordsAt(side));
const saidAll = (sides: Annotation[]) => sides.slice(0, 3).map(said).join(' and ');

function isWithin(outer: Annotation) {
  return (inner: Annotation) =>
    inner.spanKey !== outer.spanKey &&
    contains(extent(outer.mention.spans), extent(inner.mention.spans));
}

/** The two spans of a boundary error. One may be a neighbour, which has a case of its own. */
function spansOf({ scope, gold, system, neighbour }: RuleInput) {
  const [right, marked] = [gold ?? neighbour, system ?? neighbour];
  return scope === 'mention' && right && marked ? { right, marked } : undefined;
}

export const gappedMention: Rule = ({ scope, gold, system }) =>
  scope === 'mention' &&
  gold &&
  gold.mention.spans.length > 1 &&
  (system?.mention.spans.length ?? 1) === 1 &&
  `The gold's ${said(gold)} has a gap, which one span cannot match.`;

export const nestedMention: Rule = (error) => {
  const { shifted, gold, mentions } = error;
  const marked = spansOf(error)?.marked;
  return (
    !shifted &&
    gold &&
    marked &&
    mentions.gold.overlapping(marked).some(({ spanKey }) => spanKey === marked.spanKey) &&
    `The gold marks both ${said(gold)} and ${said(marked)} here, and the system only the latter.`
  );
};

export const partOfName: Rule = (error) => {
  const { shifted, system, mentions } = error;
  const right = spansOf(error)?.right;
  return (
    !shifted &&
    system &&
    right &&
    isWithin(right)(system) &&
    mentions.system.overlapping(right).some(({ spanKey }) => spanKey === right.spanKey) &&
    `The system marks ${said(right)} as the gold does, and its part ${said(system)} too.`
  );
};

export const splitMention: Rule = (error) => {
  const right = spansOf(error)?.right;
  const parts = right ? error.mentions.system.overlapping(right).filter(isWithin(right)) : [];
  return right && parts.length > 1 && `The system cuts ${said(right)} into ${saidAll(parts)}.`;
};

export const joinedMentions: Rule = (error) => {
  const marked = spansOf(error)?.marked;
  const parts = marked ? error.mentions.gold.overlapping(marked).filter(isWithin(marked)) : [];
  return (
    marked && parts.length > 1 && `The system's ${said(marked)} joins the gold's ${saidAll(parts)}.`
  );
};

function boundaryRule(kinds: BoundaryKind[], says: (fault: BoundaryFault) => string): Rule {
  return (error) => {
    const { right, marked } = spansOf(error) ?? {};
    const fault = right && marked && boundaryFault(right, marked);
    if (!fault || !kinds.includes(fault.kind) || wordsAt(right) === '') {
      return undefined;
    }
    const link = right.linkKey === marked.linkKey ? 'the same link' : 'another link';
    return `The system marks ${said(marked)} for ${said(right)}, with ${link}. It ${says(fault)}.`;
  };
}

export const insideWord = boundaryRule(['insideWord'], () => 'cuts through a word');
export const droppedModifier = boundaryRule(
  ['dropsLeading'],
  ({ words }) => `drops ${quoted(words)}`,
);
export const cutShort = boundaryRule(
  ['dropsTrailing'],
  ({ words }) => `stops before ${quoted(words)}`,
);
export const addedWords = boundaryRule(
  ['addsLeading', 'addsTrailing'],
  ({ words }) => `takes in ${quoted(words)}`,
);
