import { isObject, listOf } from '../common/fields';
import { firstObject, firstRecord } from '../common/jsonHead';
import type { WritableFormat } from '../format';
import { read } from './read';
import { write } from './write';

/** One document a line. Offsets count code points within their section. Ends are exclusive. */
export const kazu: WritableFormat = {
  name: 'kazu',
  title: 'KAZU JSON',
  extension: '.json',
  detect,
  read,
  write,
};

const DOCUMENT_KEYS = ['idx', 'sections', 'metadata'];
const SECTION_KEYS = ['text', 'name', 'metadata', 'entities', 'sentence_spans'];

function detect(head: string): boolean {
  const { record } = firstRecord(head);
  const section = firstObject(record.sections);
  const sectionKeys = Object.keys(section);
  const sections = listOf(record.sections).filter(isObject);
  const hasEntities = sections.some(({ entities }) => 'entity_class' in firstObject(entities));
  if (hasEntities || ('idx' in record && 'text' in section)) {
    return true;
  }
  if (!Object.keys(record).every((key) => DOCUMENT_KEYS.includes(key))) {
    return false;
  }
  if (sectionKeys.length === 0) {
    return typeof record.idx === 'string';
  }
  return sectionKeys.every((key) => SECTION_KEYS.includes(key));
}
