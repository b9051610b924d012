// GeoNames' hierarchy: each place lies in a region, such as US.CA, and that in a country.
import { memoize } from '../../../util/collections';
import { createConcept, type Concept } from '../../concept';

/** The feature codes of today's countries and dependent territories. */
const COUNTRY = /^(PCL(?!H)|TERR)/;
const REGION = 'ADM1';
/** The code of the region for a place that lies in none, or in several. */
const NO_REGION = '00';

/** Made on demand, as `Intl` takes milliseconds to start. */
const countryName = memoize((code: string) =>
  /^[A-Z]{2}$/.test(code) ? new Intl.DisplayNames('en', { type: 'region' }).of(code) : '',
);

/** The countries and regions, by their codes. Most tables of places have no rows for them. */
export class Areas {
  private readonly used = new Set<string>();
  private readonly withRow = new Set<string>();

  constructor(private readonly regionNames: ReadonlyMap<string, string>) {}

  /** Such as "Missouri, United States", or with the region's code if its name is not known. */
  describe(country: string, region: string): string {
    const code = region === NO_REGION ? '' : region.replace(/^\d/, 'Region $&');
    const regionName = this.regionNames.get(`${country}.${region}`) ?? code;
    return [regionName, countryName(country)].filter(Boolean).join(', ');
  }

  /** Returns the area that a place lies in, and the place's own code if it is an area itself. */
  add(country: string, region: string, featureCode: string): Partial<Concept> {
    if (country === '') {
      return {};
    }
    const hasRegion = region !== '' && region !== NO_REGION;
    const area = hasRegion && !COUNTRY.test(featureCode) ? `${country}.${region}` : country;
    const isArea = area === country ? COUNTRY.test(featureCode) : featureCode === REGION;
    this.used.add(country).add(area);
    if (!isArea || this.withRow.has(area)) {
      return { parents: [area] };
    }
    this.withRow.add(area);
    return { alternativeIds: [area], parents: area === country ? [] : [country] };
  }

  /** The areas without a row. They have no labels, and so are never suggested. */
  *missing(): Generator<Concept> {
    for (const code of [...this.used].filter((each) => !this.withRow.has(each))) {
      const [country] = code.split('.');
      yield code === country
        ? createConcept(code, { name: countryName(code) ?? '' })
        : createConcept(code, { name: this.regionNames.get(code) ?? '', parents: [country] });
    }
  }
}
