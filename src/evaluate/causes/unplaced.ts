// The causes of errors whose system mention has no place in the text. They bypass the rules, which
// would look at the words under its offsets.
import type { Pair } from '../align';
import type { Concepts } from './concepts';
import { noCause } from './rules';
import { unknownIdOf } from './systemRules';
import type { Case, Cause, CauseName } from './types';
import { quoted } from './wording';

function cause(name: CauseName<'AN'>, evidence: string): Cause {
  return { class: 'AN', name, evidence, confirmed: false };
}

/** Completes the case of a misplaced mention, or of a concept that is compared by document. */
export function asUnplaced(item: Case, pair: Pair, concepts: Concepts): Case {
  const { system, subject } = pair;
  const {
    unlocated,
    misplacement,
    quoted: words = '',
  } = system?.mention ?? { unlocated: 'idOnly' };
  if (unlocated === undefined) {
    const evidence = `The system's mention is not on its words: ${misplacement}.`;
    return { ...item, misplaced: true, scope: 'mention', cause: cause('Anomaly', evidence) };
  }
  const names = item.system?.concepts.map(({ id, name }) => name ?? id) ?? [];
  const shown = unlocated === 'notInText' ? words : names.join(' + ');
  const described: Case = {
    ...item,
    unlocated,
    system: item.system && { ...item.system, words: shown },
    context: pair.gold ? item.context : { ...item.context, before: '', mention: shown, after: '' },
  };
  if (unlocated === 'notInText') {
    const evidence = `The system lists ${quoted(words)}, and the text does not have these words.`;
    return {
      ...described,
      misplaced: true,
      scope: 'mention',
      cause: cause('Not in the Text', evidence),
    };
  }
  if (pair.outcome === 'correct link') {
    return described;
  }
  const concept = concepts.describe(subject.ids);
  const unknown = unknownIdOf(pair, concepts);
  const inDocument = pair.gold
    ? noCause(`The system does not list ${concept} for this document.`)
    : noCause(`The system lists ${concept}, and the gold has no mention of it in this document.`);
  return {
    ...described,
    scope: 'link',
    cause: unknown ? cause('Id Not in the Knowledge Base', unknown) : inDocument,
  };
}
