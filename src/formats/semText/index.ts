import { isObject, listOf } from '../common/fields';
import { firstObject, firstRecord } from '../common/jsonHead';
import type { WritableFormat } from '../format';
import { read } from './read';
import { write, writePlain } from './write';

/** One text a line. Offsets count UTF-16 units in the whole text. Ends are exclusive. */
export const semText: WritableFormat = {
  name: 'semtext',
  title: 'SemText JSON',
  extension: '.json',
  detect,
  read,
  write,
};

/** SemText without Referent's namespace in the metadata. Such a file is detected as `semtext`. */
export const semTextPlain: WritableFormat = {
  ...semText,
  name: 'semtext-plain',
  title: "SemText JSON without Referent's metadata",
  detect: () => false,
  write: writePlain,
};

const TEXT_KEYS = ['locale', 'text', 'sentences', 'metadata'];

function detect(head: string): boolean {
  const { record, isCut } = firstRecord(head);
  const sentence = firstObject(record.sentences);
  const sentences = listOf(record.sentences).filter(isObject);
  if (sentences.some(({ terms }) => 'meaningStatus' in firstObject(terms))) {
    return true;
  }
  if (!Object.keys(record).every((key) => TEXT_KEYS.includes(key))) {
    return false;
  }
  const hasNoSentences = Array.isArray(record.sentences) && record.sentences.length === 0;
  return 'terms' in sentence || hasNoSentences || (isCut && 'locale' in record);
}
