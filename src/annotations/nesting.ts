import type { Mention } from '../model/mention';
import { addTo } from '../util/collections';
import { contains } from '../text/span';

/** The tree of nested mentions: which mention lies directly inside which. */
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

  /** Returns the mentions around one, the outermost first, and then that mention. */
  pathTo(mention: Mention | undefined): Mention[] {
    return mention ? [...this.pathTo(this.outers.get(mention)), mention] : [];
  }
}

/** A mention in a gap of a discontinuous mention is not inside it. */
function isInside(inner: Mention, outer: Mention): boolean {
  return inner.spans.every((span) => outer.spans.some((part) => contains(part, span)));
}
