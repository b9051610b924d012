import * as v from 'valibot';
import type { Services } from './services';

/** Reads a list of strings that the workspace has remembered. Anything else counts as empty. */
export function recentList({ extensionContext }: Services, key: string): string[] {
  const stored = extensionContext.workspaceState.get(key);
  return v.is(v.array(v.string()), stored) ? stored : [];
}
