import { visit, type JSONPath } from 'jsonc-parser';
import { isNestedTooDeep } from '../../io/json';
import { CONTAINER_KEYS } from './annotations';

/** Checks the JSON path of each value, because other formats may hold annotations as metadata. */
export function detect(head: string): boolean {
  const mayBe = /^\s*[[{]/.test(head) && /anno\.jsonld|Annotation|"target"/.test(head);
  if (!mayBe || isNestedTooDeep(head)) {
    return false;
  }
  let isFound = false;
  visit(head, {
    onLiteralValue(value, _offset, _length, _line, _column, path) {
      isFound ||= typeof value === 'string' && isDistinctive(path(), value);
    },
  });
  return isFound;
}

function isDistinctive(path: JSONPath, value: string): boolean {
  const keys = path.filter((step) => typeof step === 'string');
  const inAnnotation = keys.slice(keys.findIndex((key) => !CONTAINER_KEYS.includes(key))).join('.');
  if (keys.join() === '@context') {
    return /^https?:\/\/www\.w3\.org\/ns\/anno\.jsonld$/.test(value);
  }
  if (/^@?type$/.test(keys.join())) {
    return /^(oa:)?Annotation(Page|Collection)?$/.test(value);
  }
  // An embedded text may fill the whole head.
  return /^target\.(selector\.@?type|source\.value)$/.test(inAnnotation);
}
