import type { Linker } from '../linker';
import { lessonsOf } from './memory';
import type { Example, Model } from './model';

export function train(
  linker: Linker,
  examples: readonly Example[],
  _progress: (share: number) => void = () => undefined,
): Model {
  return {
    lessons: new Map(
      examples.map(({ document }) => [document.id, lessonsOf(document, linker.resources)]),
    ),
  };
}
