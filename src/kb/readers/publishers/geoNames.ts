// The files are as in the readme of GeoNames' dump.
import { basename, dirname, join } from 'node:path';
import { detached, memoize } from '../../../util/collections';
import { createConcept, type Concept } from '../../concept';
import { parsePrior } from '../../priors';
import { Areas } from './geoNamesAreas';
import { IdTable } from './idTable';
import { releaseReader, type Part, type Release } from './release';
import { asProperName, Languages } from './terms';

/**
 * geonameid name asciiname alternatenames latitude longitude, feature class and code, country, cc2,
 * four administrative codes, population elevation dem timezone, modification date
 */
const PLACES: Part = {
  title: "GeoNames' table of places",
  fileName: /^(allCountries|cities\d+|no-country|[A-Z]{2})\.(txt|zip|txt\.gz)$/i,
  mayBeText: true,
  separator: '\t',
  width: [19, Infinity],
  row: /^\d+\t[^\t]*\t[^\t]*\t[^\t]*\t(?:-?[\d.,]+(?:E[+-]?\d+)?\t){2}[A-Z]?\t/i,
  header: /^geoname_?id\t/i,
};

/** alternateNameId geonameid isolanguage name, four flags, and in version 2 a period */
const ALTERNATE_NAMES: Part = {
  title: "GeoNames' table of alternate names",
  fileName: /^alternateNames(V2)?\.(txt|zip|txt\.gz)$/i,
  separator: '\t',
  width: [8, 10],
  row: /^\d+\t\d+\t[\w-]*\t[^\t]*(?:\t1?){4}(?:\t|$)/,
  header: /^alternateNameId\t/i,
};

/** country.admin1, name, asciiname, geonameid */
const REGIONS: Part = {
  title: "GeoNames' table of regions",
  fileName: /^admin1CodesASCII\.txt$/i,
  separator: '\t',
  width: [4, 4],
  row: /^[A-Z]{2}\.\w+\t[^\t]*\t[^\t]*\t\d+$/,
};

const FEATURE_CLASSES = new Map(
  Object.entries({
    ...{ A: 'administrative area', H: 'water', L: 'area', P: 'populated place', R: 'road' },
    ...{ S: 'site', T: 'landform', U: 'undersea feature', V: 'vegetation' },
  }),
);

/** What the column for the language has for codes and addresses, which are no names. */
const CODES = new Set(['post', 'link', 'wkdt', 'iata', 'icao', 'faac', 'tcid', 'unlc']);
const LANGUAGE_TAG = /^[a-z]{2,3}(-|$)/;

export const geoNames = releaseReader({
  name: 'geonames',
  main: PLACES,
  companions: [ALTERNATE_NAMES, REGIONS],
  filters: ['types', 'minPrior'],
  idPrefix: 'GeoNames:',
  folders: (_file, onDisk) => [dirname(onDisk), join(dirname(onDisk), 'alternatenames')],
  // Any text may be called de.txt. Of several tables of places, the user must name those to read.
  chooseMain(files) {
    const tables = files.filter(
      (file) => !/^[a-z]{2}\./.test(basename(file)) && !isByCountry(file),
    );
    const stems = new Set(tables.map((file) => basename(file).split('.')[0]));
    return stems.size === 1 ? tables[0] : undefined;
  },
  async *read(release, settings, schema) {
    const types = release.filter('types');
    const languages = new Languages(settings);
    const nameFiles = alternateNameFiles(release);
    // The column of other names does not say which language each is in.
    const readsColumn = !languages.areChosen || nameFiles.length === 0;
    const areas = new Areas(await readRegions(release));
    const places = new IdTable();
    for await (const rows of release.mainRows(PLACES)) {
      for (const row of rows) {
        if (!types.keeps(row[6], row[7])) {
          schema.leaveOut('concepts of other types');
        } else if (populationOf(row) < (settings.minPrior ?? 0)) {
          schema.leaveOut('concepts with a lower prior');
        } else {
          places.set(row[0]);
          const others = [row[2], ...(readsColumn ? row[3].split(',') : [])];
          yield placeOf(row, others, areas, languages);
        }
      }
    }
    yield* areas.missing();
    for await (const rows of release.rowsOf(ALTERNATE_NAMES, nameFiles)) {
      for (const row of rows.filter(([, id]) => places.has(id))) {
        const addition = additionOf(row, languages);
        if (addition) {
          yield createConcept(row[1], addition);
        } else {
          schema.leaveOut(CODES.has(row[2]) ? 'codes and links' : 'labels in other languages');
        }
      }
    }
  },
});

/** The alternate names of one country are in a file like that of its places, in a folder. */
function isByCountry(file: string): boolean {
  return /alternatenames[\\/]/i.test(file);
}

function alternateNameFiles(release: Release): string[] {
  const stemOf = (file: string) => basename(file).split('.')[0];
  const ofCountry = release.neighbours.filter(
    (file) => isByCountry(file) && stemOf(file) === stemOf(release.input.name),
  );
  const files = release.filesOf(ALTERNATE_NAMES, (all) => [...ofCountry, ...all].slice(0, 1));
  // The archive of all alternate names has a table of language codes too.
  return files.map((file) =>
    /^alternateNames.*\.zip$/i.test(basename(file)) ? join(file, `${stemOf(file)}.txt`) : file,
  );
}

async function readRegions(release: Release): Promise<Map<string, string>> {
  const regions = new Map<string, string>();
  for await (const rows of release.rowsOf(REGIONS)) {
    rows.forEach(([code, name]) => regions.set(code, name));
  }
  return regions;
}

function populationOf(row: string[]): number {
  return parsePrior(row[14]) ?? 0;
}

function placeOf(row: string[], others: string[], areas: Areas, languages: Languages): Concept {
  const [id, name, , , latitude, longitude, featureClass, featureCode, country, , region] = row;
  const labels = [...new Set([name, ...others])]
    .filter((text) => text !== '')
    .map((text) => asProperName(languages.label(text, text === name ? 'name' : 'exact')));
  const prior = populationOf(row);
  // Many places share a name, so the definition is what tells the candidates apart.
  const kind = `${FEATURE_CLASSES.get(featureClass) ?? 'place'}${featureCode && ` (${featureCode})`}`;
  const facts = [
    areas.describe(country, region),
    ...(prior > 0 ? [`population ${numberFormat('en').format(prior)}`] : []),
    kind,
    `at ${latitude}, ${longitude}`,
  ];
  return createConcept(id, {
    name: labels.at(0)?.text ?? '',
    labels,
    prior,
    definition: facts.filter(Boolean).join('; '),
    ...areas.add(country, region, featureCode),
  });
}

/** Made on demand, as `Intl` takes milliseconds to start. */
const numberFormat = memoize((locale: string) => new Intl.NumberFormat(locale));

function additionOf(row: string[], languages: Languages): Partial<Concept> | undefined {
  const [, , kind, text, isPreferred, isShort, , isHistoric] = row;
  if (CODES.has(kind)) {
    return kind === 'wkdt' ? { crossReferences: [`wikidata:${detached(text)}`] } : undefined;
  }
  const language = LANGUAGE_TAG.test(kind) ? kind.toLowerCase() : undefined;
  if (!languages.wants(language)) {
    return undefined;
  }
  const isName = (isPreferred === '1' || isShort === '1') && languages.isChosen(language);
  const scope = isHistoric === '1' ? 'related' : isName ? 'name' : 'exact';
  // Without its language, a name is merged with the same one from the table of places.
  const label = languages.label(text, scope);
  return { labels: [asProperName(label)] };
}
