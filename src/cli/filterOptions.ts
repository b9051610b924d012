// The options that read only a part of a large vocabulary. Each is also a key in referent.json.
import { peekSource } from '../kb/releases';
import { FILTERS } from '../kb/settings';
import type { LinkerSettings } from '../workspace/config/linkerSettings';
import { repeatable, single, UsageError, type Flags } from './command';

export const FILTER_OPTIONS = {
  languages: repeatable('--kb-language <CODE>', 'read only the labels in this language'),
  sources: repeatable('--kb-source <NAME>', 'read only this source of UMLS, such as MSH'),
  species: repeatable(
    '--kb-species <TAXON>',
    "read only this taxon's genes, such as 9606",
    wholeNumber('--kb-species'),
  ),
  types: repeatable('--kb-type <TYPE>', 'read only concepts of this type, such as T047'),
  minPrior: single(
    '--kb-min-prior <N>',
    'read only concepts with at least this population, count or number of sitelinks',
    wholeNumber('--kb-min-prior'),
  ),
};

function wholeNumber(option: string) {
  return (written: string): number => {
    if (!/^\d+$/.test(written)) {
      throw new UsageError(`${option} must be a whole number, not "${written}"`);
    }
    return Number(written);
  };
}

/** Gives each filter to the knowledge bases whose format has it. */
export async function withFilters<Settings extends LinkerSettings | undefined>(
  settings: Settings,
  flags: Flags<typeof FILTER_OPTIONS>,
): Promise<Settings> {
  const { languages } = flags;
  const given = FILTERS.filter((name) => flags[name] !== undefined);
  const unused = new Set(given);
  const knowledgeBases = [];
  for (const source of settings?.knowledgeBases ?? []) {
    const reader = given.length > 0 ? (await peekSource(source))?.reader : undefined;
    const own = given.filter((name) => !reader || reader.filters?.includes(name));
    own.forEach((name) => unused.delete(name));
    const filters = Object.fromEntries(own.map((name) => [name, flags[name]]));
    knowledgeBases.push({ ...source, ...(languages && { languages }), ...filters });
  }
  for (const name of unused) {
    throw new UsageError(`${FILTER_OPTIONS[name].long} applies to none of the knowledge bases`);
  }
  return settings && { ...settings, knowledgeBases };
}
