import type { Mention } from '../model/mention';
import { addTo } from '../util/collections';
import { contains } from '../text/span';

/** Which mention lies directly in which. */
export class Nesting {
  private readonly outers = new Map<Mention, Mention>();
  private readonly inners = new Map<Mention, Mention[]>();

  /** `all` are in text order, outer mentions first. */
  constructor(readonly all: readonly Mention[]) {
    all.forEach((mention, index) => {
      let outer: Mention | undefined = index > 0 ? all[index - 1] : undefined;
      while (outer && !isInside(mention, outer)) {
        outer = this.outers.get(outer);
      }
      if (outer) {
        this.outers.set(mention, outer);
        addTo(this.inners, outer, mention);
      }
    });
  }

  get outermost(): Mention[] {
    return this.all.filter((mention) => !this.outers.has(mention));
  }

  within(mention: Mention): Mention[] {
    return this.inners.get(mention) ?? [];
  }

  /** From the outermost mention around it down to itself. */
  pathTo(mention: Mention | undefined): Mention[] {
    return mention ? [...this.pathTo(this.outers.get(mention)), mention] : [];
  }
}

/** What lies in a gap of a discontinuous mention is not inside it. */
function isInside(inner: Mention, outer: Mention): boolean {
  return inner.spans.every((span) => outer.spans.some((part) => contains(part, span)));
}
