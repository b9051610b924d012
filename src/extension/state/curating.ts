import type { Change } from '../../annotations/store';
import type { Override } from '../../kb/curation/curation';
import type { Project } from './project';

/** The effect of an undo step that adds overrides to a project's curations. */
export function curating(project: Project, overrides: Override[]): Change['effect'] {
  return {
    apply: () => project.curate({ added: overrides }),
    revert: () => project.curate({ removed: overrides }),
  };
}

/** One effect that has those of these that are there. They are reverted in the opposite order. */
export function together(...effects: Change['effect'][]): Change['effect'] {
  const present = effects.filter((effect) => effect !== undefined);
  const inTurn = async (step: 'apply' | 'revert', ordered: typeof present) => {
    for (const effect of ordered) {
      await effect[step]();
    }
  };
  return present.length === 0
    ? undefined
    : {
        apply: () => inTurn('apply', present),
        revert: () => inTurn('revert', present.toReversed()),
      };
}
