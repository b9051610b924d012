import type { WritableFormat } from '../format';
import { detect } from './detect';
import { read } from './read';
import { write } from './write';

/** W3C Web Annotations in JSON-LD. Offsets count code points, and ends are exclusive. */
export const webAnnotation: WritableFormat = {
  name: 'web-annotation',
  title: 'W3C Web Annotation',
  extension: '.jsonld',
  joinsEqualIds: true,
  detect,
  read,
  write,
  frame: { start: '[\n', between: ',\n', end: '\n]\n' },
};
