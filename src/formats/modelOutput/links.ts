// Reads the link and the candidates of one mention in a model's output.
import type { Link, Meaning } from '../../model/mention';
import { firstName, isObject, listOf, type Fields } from '../common/fields';
import { linkOfIds } from '../common/linkFields';
import { meansNoConcept } from '../links';
import { firstKey, mentionLayout, plainKey, VAGUE_KEYS } from './keys';
import { isClearId, isNumber, numberOf } from './values';

/** How language models say that they know no concept. */
const NO_ANSWER = /^(unknown|not[ _]found|no[ _]match|n\/a|none|null)$/i;

/** Returns the ids in a value: one, a list, or an object that has one. A name may stand for an id. */
export function idsIn(value: unknown): string[] {
  return [value].flat().flatMap((item) => {
    if (isObject(item)) {
      const { id, name } = mentionLayout(item);
      const vague = Object.keys(item).filter((key) => VAGUE_KEYS.includes(plainKey(key)));
      const key = firstKey(item, [...id, ...name, ...vague], (held) => Boolean(firstName(held)));
      return key === undefined ? [] : idsIn(item[key]);
    }
    const written = firstName(item)?.trim() ?? '';
    // displaCy writes "#" for no address.
    return written === '' || written === '#' ? [] : [idOf(written)];
  });
}

/** Takes the id from "Gout (D006073)". */
function idOf(written: string): string {
  const inBrackets = /\(([^()\s]+)\)$/.exec(written)?.[1];
  const isNamed = inBrackets !== undefined && /\s\(/.test(written) && isClearId(inBrackets);
  return isNamed ? inBrackets : NO_ANSWER.test(written) ? 'NIL' : written;
}

export function linkIn(value: unknown): Link | undefined {
  return linkOfIds(idsIn(value));
}

/** Whether a list holds candidates with scores, and not the parts of a composite. */
export function isRanking(value: unknown): boolean {
  const hasScore = (item: unknown) =>
    isObject(item) ? scoreIn(item) !== undefined : isNumber(listOf(item)[1]);
  return listOf(value).some(hasScore);
}

function scoreIn(item: Fields): number | undefined {
  return numberOf(item[firstKey(item, mentionLayout(item).score, isNumber) ?? '']);
}

/**
 * Reads a list of ids, of pairs of id and score or of objects, or a map from id to score. The order
 * of a list is its ranking only if it has no scores.
 */
export function candidatesIn(value: unknown, scores: unknown): Meaning[] {
  const items: unknown[] = isObject(value) ? Object.entries(value) : listOf(value);
  const meanings = items.flatMap((item, index) => {
    const [id] = idsIn(Array.isArray(item) ? item[0] : item);
    const score = isObject(item) ? scoreIn(item) : numberOf(listOf(item)[1]);
    const probability = score ?? numberOf(listOf(scores)[index]) ?? 1 / items.length;
    return id === undefined ? [] : [{ id, probability }];
  });
  return meanings.sort((a, b) => b.probability - a.probability);
}

export function isConcept({ id }: Meaning): boolean {
  return !meansNoConcept(id);
}

const OWN_ID_KEY = /^(entity)?id$/;
const OWN_ID = /^((T|[eEmM]|ent|entity|mention|span|ann)[-_]?\d{1,4}|[\da-f]{8}-?[\da-f-]{24,27})$/;

/** Tells the ids that number a file's mentions from those of concepts. Both may be under "id". */
export class OwnIds {
  private last = NaN;

  /** `next` is the following mention. Call this once for each mention, in the file's order. */
  keyIn(fields: Fields, next: unknown): string | undefined {
    const key = Object.keys(fields).find((each) => OWN_ID_KEY.test(plainKey(each)));
    if (key === undefined) {
      return undefined;
    }
    const number = numberOf(fields[key]);
    if (number === undefined) {
      return OWN_ID.test(String(fields[key])) ? key : undefined;
    }
    const following = isObject(next) ? numberOf(next[key]) : undefined;
    const counts =
      number === 0 || number === 1 || number === this.last + 1 || following === number + 1;
    this.last = counts ? number : NaN;
    return counts ? key : undefined;
  }
}
