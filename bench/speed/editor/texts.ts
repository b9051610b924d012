import { emptySidecar, formatSidecar } from '../../../src/formats/sidecar';
import type { Linker } from '../../../src/link/linker';
import { linkTo, type Mention } from '../../../src/model/mention';
import { withVerdict } from '../../../src/model/operations';
import { Anchors } from '../../../src/text/anchor';
import { groupBy } from '../../../src/util/collections';

const CHARACTERS_PER_MENTION = 100;
export const DECISIONS_PER_BURST = 20;
/** Beyond those that the benchmark decides, so that there is always a next term. */
const SPARE_TERMS = 10;

export interface SampleSize {
  name: string;
  length: number;
  /** How many bursts of each kind of key it gets. */
  bursts: number;
}

export interface SampleText extends SampleSize {
  text: string;
  /** With a decision on nearly every suggestion. */
  sidecar: string;
  decided: number;
}

/** The abstracts that have a mention for each hundred characters, which most have not. */
export function richAbstracts(abstracts: string[], linker: Linker): string {
  const isRich = (text: string) =>
    linker.suggest({ text, sections: [] }).length * CHARACTERS_PER_MENTION >= text.length;
  return `${abstracts.filter(isRich).join('\n\n')}\n\n`;
}

/** A text of a length, for which the source goes round as often as it takes. */
export function sampleOf(source: string, size: SampleSize, linker: Linker): SampleText {
  const { length, bursts } = size;
  const text = source.repeat(Math.ceil(length / source.length)).slice(0, length);
  const anchors = new Anchors(text);
  const records = linker
    .suggest({ text, sections: [] })
    .slice(bursts * DECISIONS_PER_BURST + SPARE_TERMS)
    .map(accepted)
    .map(({ spans, ...mention }) => ({ anchor: anchors.create(spans), mention }));
  const sidecar = formatSidecar({ ...emptySidecar(), records });
  return { ...size, text, sidecar, decided: records.length };
}

function accepted(mention: Mention): Mention {
  const [best] = mention.meanings;
  const link = mention.link ?? (best ? linkTo(best.id) : { kind: 'nil' });
  const bare = { ...mention, meanings: [], metadata: undefined };
  return withVerdict(bare, { status: 'REVIEWED', link }, 'annotator');
}

/** The word whose number of occurrences is the least that reaches `count`. */
export function wordFound(text: string, count: number): { word: string; times: number } {
  const words = groupBy(text.toLowerCase().match(/\w+/g) ?? [], (word) => word);
  const [[word, all]] = [...words]
    .filter(([word, { length }]) => word.length > 3 && length >= count)
    .sort(([, a], [, b]) => a.length - b.length);
  return { word, times: all.length };
}
