import { detached } from '../../../util/collections';
import type { SourceSettings } from '../../settings';
import type { Release } from './release';
import { ACCEPTABILITY, currentRows } from './snomedFiles';

const PREFERRED = '900000000000548007';
const US_ENGLISH = '900000000000509007';
const GB_ENGLISH = '900000000000508004';

/** The language reference sets that a tag asks for, the national one first. */
const DIALECTS = new Map([
  ['en-us', [US_ENGLISH]],
  ['en-gb', ['999001261000000100', '999000691000001104', GB_ENGLISH]],
  ['en-au', ['32570271000036106', GB_ENGLISH]],
]);

/**
 * Reads the language reference sets. Returns the position of the first one that prefers a
 * description, or undefined if none does.
 */
export async function readPreferences(
  release: Release,
  { languages = [] }: SourceSettings,
): Promise<(descriptionId: string) => number | undefined> {
  const preferred = new Map<string, Set<string>>();
  for await (const rows of currentRows(release, ACCEPTABILITY)) {
    for (const [, , active, , refset, description, acceptability] of rows) {
      if (active === '1' && acceptability === PREFERRED) {
        if (!preferred.has(refset)) {
          preferred.set(detached(refset), new Set());
        }
        preferred.get(refset)?.add(detached(description));
      }
    }
  }
  const chosen = languages.flatMap((tag) => DIALECTS.get(tag.toLowerCase()) ?? []);
  // Of two sets for one language, the smaller is for a purpose such as terms for patients.
  const bySize = [...preferred].sort(([, a], [, b]) => b.size - a.size).map(([refset]) => refset);
  const sets = [...new Set([...chosen, US_ENGLISH, GB_ENGLISH, ...bySize])].flatMap(
    (refset) => preferred.get(refset) ?? [],
  );
  return (descriptionId) => {
    const position = sets.findIndex((set) => set.has(descriptionId));
    return position < 0 ? undefined : position;
  };
}
