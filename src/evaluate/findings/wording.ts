// The parts of a finding's sentence, and its examples.
import { plainWords } from '../../text/runningText';
import { groupBy } from '../../util/collections';
import { shorten } from '../../util/strings';
import type { Concepts } from '../causes/concepts';
import { quoted, wordsAt } from '../causes/wording';
import type { Item } from './survey';
import type { Finding } from './types';

/** Follows figures that leave out the errors of other findings. */
export const ASIDE = ', other faults aside';

export function howMany({ length }: readonly unknown[]): string {
  return length.toLocaleString('en');
}

/** Rounds, but never to none or all unless that is exact. */
export function percent(share: number): string {
  if (share > 0 && share < 0.005) {
    return 'under 1%';
  }
  return `${share < 1 ? Math.min(99, Math.round(share * 100)) : 100}%`;
}

/** "a, b and c" */
export function listed(parts: string[]): string {
  return parts.length < 2 ? parts.join('') : `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}`;
}

/** Groups values, with the largest group first. Ties keep their order. */
export function commonest<Value>(values: Value[], keyOf: (value: Value) => string): Value[][] {
  return [...groupBy(values, keyOf).values()].sort((a, b) => b.length - a.length);
}

/** Of errors with one term, returns one with its commonest spelling. */
export function typicalOf(same: Item[]): Item {
  return commonest(same, ({ words }) => words)[0][0];
}

export function examplesOf(errors: Item[], count: number, concepts: Concepts): Finding['examples'] {
  return commonest(errors, likenessOf)
    .slice(0, count)
    .map((same) => ({ text: describe(typicalOf(same), concepts), count: same.length }));
}

function likenessOf({ fault, term, gold, system }: Item): string {
  if (system?.mention.unlocated === 'notInText') {
    return system.mention.quoted ?? '';
  }
  if (fault === 'mislinked') {
    return `${term}\n${gold?.linkKey}\n${system?.linkKey}`;
  }
  return fault === 'boundary' && system ? `${term}\n${wordsAt(system).toLowerCase()}` : term;
}

function describe({ fault, words, gold, system, subject }: Item, concepts: Concepts): string {
  const name = (ids: readonly string[] = []) =>
    ids.map((id) => shorten(concepts.nameOf(id) ?? id)).join(' + ') || 'NIL';
  if (system?.mention.unlocated === 'notInText') {
    return quoted(system.mention.quoted ?? '');
  }
  if (fault === 'mislinked') {
    // Namesakes need their ids, and so does a name beside a bare id.
    const isClear = name(system?.ids) !== name(gold?.ids) && system?.ids.every(concepts.nameOf);
    const [chosen, right] = [system, gold].map((side) =>
      isClear ? name(side?.ids) : concepts.describe(side?.ids ?? []),
    );
    return `${words && `${quoted(words)} as `}${chosen} instead of ${right}`;
  }
  if (fault === 'misclassed') {
    return `${quoted(words)} as ${shorten(system?.mention.className ?? 'no class')}`;
  }
  if (words === '') {
    return subject.ids.length > 0 ? name(subject.ids) : `a span in ${subject.document.id}`;
  }
  const shown = subject.mention.spans.map((span) =>
    plainWords(subject.document.text ?? '', [span]),
  );
  return fault === 'boundary' && system
    ? `${quoted(wordsAt(system))} for ${quoted(shown.join(' … '))}`
    : quoted(shown.join(' … '));
}
