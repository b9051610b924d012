import { nTriples, turtle } from '../../kb/readers/turtle';
import type { WritableFormat } from '../format';
import { PREFIXES } from './graph';
import { read } from './read';
import { HEADER, write } from './write';

/**
 * Patterns that show NIF terms in use. An ontology may declare or import them without being a
 * corpus.
 */
const USES = [
  /[:#](isString|anchorOf|beginIndex|endIndex)>?\s*["'\d]/,
  /\sa\s+[\w-]*:Context(Collection)?\s*[;,.]/,
  /#type>\s+<[^\s<>]{0,100}#Context(Collection)?>/,
  /[:#](referenceContext|hasContext)>?\s+<[^\s<>]{0,300}(char=|offset_)/,
];

/** NIF 2.0 and 2.1 in Turtle or N-Triples. Offsets count code points, and ends are exclusive. */
export const nif: WritableFormat = {
  name: 'nif',
  title: 'NIF',
  extension: '.ttl',
  joinsEqualIds: true,
  detect: (head) =>
    head.includes(PREFIXES.nif.replace('http:', '')) &&
    (turtle.detect(head) || nTriples.detect(head)) &&
    USES.some((use) => use.test(head)),
  read,
  write,
  frame: { start: HEADER, between: '', end: '' },
};
