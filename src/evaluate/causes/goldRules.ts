import { elevantLabelOf } from '../../formats/elevant';
import { extent, spansKey } from '../../text/span';
import { keyOf } from '../../text/words';
import { linkKeyOf, type Annotation } from '../annotations';
import { EDGES, wordsAtEdge } from './edgeWords';
import { isAlternativeLabel } from './elevantMatches';
import type { RuleInput, Rule } from './ruleInput';
import { areSpellings, editionOf, repairEncoding } from './idSpellings';
import { refersTo } from './knowledgeBaseRules';
import { isLowercased, quoted, sharesClass, wordsAt } from './wording';

// Cause rules that blame the gold or the scorer, or that find no real error.

/** Whether this is a wrong link in which every id has an equivalent on the other side. */
function idsCorrespond(
  { outcome, gold, system }: RuleInput,
  same: (a: string, b: string) => boolean,
) {
  return (
    outcome === 'wrong-link' &&
    gold?.ids.every((right) => system?.ids.some((chosen) => same(right, chosen))) &&
    system?.ids.every((chosen) => gold.ids.some((right) => same(right, chosen)))
  );
}

function bothIds({ gold, system }: RuleInput): string {
  return `The gold's ${gold?.ids.join('|')} and the system's ${system?.ids.join('|')}`;
}

export const damagedId: Rule = (error) =>
  idsCorrespond(error, (right, chosen) => repairEncoding(right).normalize('NFC') === chosen) &&
  `${bothIds(error)} are equal once the gold's is decoded.`;

export const respelledId: Rule = (error) =>
  idsCorrespond(error, areSpellings) &&
  `${bothIds(error)} differ only in their prefix, blanks or encoding.`;

export const sameButForCase: Rule = (error) =>
  idsCorrespond(error, (right, chosen) =>
    areSpellings(right.toLowerCase(), chosen.toLowerCase()),
  ) &&
  // If the knowledge base has both ids, they are different concepts.
  !(error.concepts.of(error.gold) && error.concepts.of(error.system)) &&
  `${bothIds(error)} differ only in case.`;

export const sameButForPunctuation: Rule = ({ shifted, gold, system, words }) =>
  shifted &&
  gold &&
  system &&
  gold.linkKey === system.linkKey &&
  keyOf(words) !== '' &&
  keyOf(words) === keyOf(wordsAt(system)) &&
  `${quoted(words)} and ${quoted(wordsAt(system))} have the same words and the same link.`;

export const allowedAlternative: Rule = ({ outcome, shifted, subject, foundInParts }) => {
  if (outcome !== 'missing') {
    return undefined;
  }
  if (foundInParts) {
    return 'The gold allows another reading here, and the system found that.';
  }
  if (isAlternativeLabel(subject)) {
    return 'This is only another reading of a longer gold mention, which is judged by itself.';
  }
  return (
    !shifted && elevantLabelOf(subject.mention).optional === true && 'It is optional in the gold.'
  );
};

export const otherLanguage: Rule = ({ outcome, gold, system, usage }) => {
  const edition = editionOf(gold?.ids[0] ?? '');
  return (
    outcome === 'wrong-link' &&
    edition !== undefined &&
    edition !== usage.edition &&
    editionOf(system?.ids[0] ?? '') === usage.edition &&
    `This link is to the "${edition}" edition, and most of the gold's are to "${usage.edition}".`
  );
};

export const aliasInGold: Rule = ({ outcome, gold, system, concepts }) => {
  const old = concepts.of(gold);
  const chosen = concepts.of(system);
  if (outcome !== 'wrong-link' || !gold || !chosen) {
    return undefined;
  }
  const name = concepts.describe([chosen.id]);
  if (old?.replacedBy.some((id) => concepts.get(id) === chosen)) {
    return `The gold's ${old.id} is obsolete, and ${name} is one of the concepts that replace it.`;
  }
  return (
    !old &&
    refersTo(chosen, gold.ids) &&
    `The knowledge base has the gold's ${gold.ids[0]} only as a cross-reference of ${name}.`
  );
};

/** Returns the evidence of a suspected gold error whose correction would make the system right. */
function evidenceAgainstGold({ suspectedErrors, system, scope }: RuleInput): string | undefined {
  return suspectedErrors.find(({ correction }) => {
    switch (correction.kind) {
      case 'add':
      case 'relink':
        return system && linkKeyOf(correction.ids) === system.linkKey;
      case 'respan':
        return system && spansKey(correction.spans) === spansKey(system.mention.spans);
      case 'reclass':
        return (
          scope === 'type' && sharesClass(correction.className, system?.mention.className ?? '')
        );
      case 'remove':
        return !system;
    }
  })?.evidence;
}

export const missingAnnotation: Rule = (error) =>
  (error.outcome === 'extra' || error.outcome === 'nil-as-link') && evidenceAgainstGold(error);

/**
 * A gold of proper names should have a concept's very name. One capitalised word may be a name by
 * chance, so it needs a second system.
 */
export const unmarkedName: Rule = ({
  outcome,
  subject,
  words,
  neighbour,
  usage,
  concepts,
  votes,
}) => {
  if (outcome !== 'extra' || neighbour || !usage.marksNames || isLowercased(words)) {
    return undefined;
  }
  const systems = votes.count(subject.spanKey, subject.linkKey);
  const agreement = systems > 1 ? `, and ${systems} systems link it so` : '';
  return (
    (systems > 1 || /\s\p{Lu}/u.test(words)) &&
    !isInLongerName(subject) &&
    concepts.isName(words, subject.ids) &&
    `The gold is one of proper names, and ${quoted(words)} is the name of ${concepts.describe(subject.ids)}${agreement}.`
  );
};

/** As "Mile Island" is in "Three Mile Island". */
function isInLongerName({ document: { text = '' }, mention }: Annotation): boolean {
  return EDGES.some((edge) => {
    const { outer } = wordsAtEdge(text, extent(mention.spans), edge);
    return outer !== undefined && !isLowercased(text.slice(outer.start, outer.end));
  });
}

export const wrongAnnotation: Rule = (error) =>
  (error.outcome === 'wrong-link' || error.shifted) && evidenceAgainstGold(error);

export const disambiguationPage: Rule = ({ outcome, gold, concepts }) =>
  outcome === 'wrong-link' &&
  gold &&
  /\(disambiguation\)/i.test(concepts.describe(gold.ids)) &&
  `The gold's ${concepts.describe(gold.ids)} is a disambiguation page.`;

export const genericTermInGold: Rule = (error) =>
  error.outcome === 'missing' && !error.shifted && !error.neighbour && evidenceAgainstGold(error);

export const wrongClassInGold: Rule = (error) => {
  const { scope, gold, system, concepts } = error;
  if (scope !== 'type') {
    return undefined;
  }
  const known = concepts.of(gold)?.className;
  if (known !== undefined && sharesClass(known, system?.mention.className ?? '')) {
    return `The knowledge base and the system agree on the class ${known}.`;
  }
  return evidenceAgainstGold(error);
};
