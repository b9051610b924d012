// Most places hold at most one mention of each side, and those come in few kinds. Scoring one place of
// each kind is much faster than building the measures' table for all.
import { forEachPlace } from '../align';
import type { Annotation, GoldAndSystem } from '../annotations';

/** Some mentions, and how many times their counts are to be taken. */
export interface Sample extends GoldAndSystem {
  times: number;
}

/** The samples' outcomes and span measures add up to those of the sides. */
export function samplesOf(sides: GoldAndSystem): Sample[] {
  const byKind = new Map<number, Sample>();
  const others: Sample = { gold: [], system: [], times: 1 };
  forEachPlace(sides, ({ gold, system }) => {
    if (isSimple(gold) && isSimple(system)) {
      const kind = kindOf(gold[0], system[0]);
      const sample = byKind.get(kind);
      if (sample) {
        sample.times++;
      } else {
        byKind.set(kind, { gold, system, times: 1 });
      }
    } else {
      gold.forEach((one) => others.gold.push(one));
      system.forEach((one) => others.system.push(one));
    }
  });
  return [...byKind.values(), others];
}

function isSimple(side: Annotation[]): boolean {
  return side.length === 0 || (side.length === 1 && side[0].mention.spans.length === 1);
}

/** Packs all that an outcome or a span measure looks at into one number. */
function kindOf(gold: Annotation | undefined, system: Annotation | undefined): number {
  const isSameLink = gold?.linkKey === system?.linkKey;
  const isSameClass = gold?.mention.className === system?.mention.className;
  return 16 * stateOf(gold) + 4 * stateOf(system) + 2 * Number(isSameLink) + Number(isSameClass);
}

/** From 0 to 3: no mention, no link, NIL, or concepts. */
function stateOf(annotation: Annotation | undefined): number {
  if (!annotation) {
    return 0;
  }
  const { link } = annotation.mention;
  return link ? 2 + Number(link.kind === 'concepts') : 1;
}
