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
