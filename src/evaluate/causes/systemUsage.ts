import type { Annotation, GoldAndSystem } from '../annotations';
import type { GoldUsage, Uses } from './goldUsage';
import { Tally } from './tally';
import { sharesClass } from './wording';

/** What one system does in the whole corpus, which may explain what it does not do in one place. */
export class SystemUsage {
  private readonly terms = new Tally();
  private readonly classes: string;
  private readonly usesGoldClasses: boolean;

  constructor(
    { gold, system }: GoldAndSystem,
    private readonly usage: GoldUsage,
  ) {
    const hasLinks = system.some(({ ids }) => ids.length > 0);
    for (const annotation of system.filter(({ ids }) => ids.length > 0 || !hasLinks)) {
      this.terms.add(usage.termAt(annotation), annotation.document.id);
    }
    const [right, given] = [gold, system].map((side) =>
      [...new Set(side.map(({ mention }) => mention.className))]
        .filter((name) => name !== undefined)
        .join('|'),
    );
    this.classes = given;
    this.usesGoldClasses = right !== '' && sharesClass(right, given);
  }

  /** Counts the system's links on the words of a mention. */
  linked(mention: Annotation): Uses {
    const term = this.usage.termAt(mention);
    const here = term === '' ? 0 : this.terms.count(term, mention.document.id);
    return { here, elsewhere: term === '' ? 0 : this.terms.total(term) - here };
  }

  lacksClass(className: string): boolean {
    return this.usesGoldClasses && !sharesClass(className, this.classes);
  }

  /** Always false if the system uses none of the gold's class names. */
  hasWrongClass({ gold, system }: { gold?: Annotation; system?: Annotation }): boolean {
    const right = gold?.mention.className;
    return (
      this.usesGoldClasses &&
      right !== undefined &&
      !sharesClass(right, system?.mention.className ?? '')
    );
  }
}
