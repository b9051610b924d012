import { addTo } from '../util/collections';
import { contains } from '../text/span';
import type { MovingMention } from './movingMention';

/** Which mention lies directly in which. It holds no object for one that stands alone, as most do. */
export class Nesting {
  private readonly outers = new Map<MovingMention, MovingMention>();
  private readonly inners = new Map<MovingMention, MovingMention[]>();

  /** `all` are in text order, outer mentions first. */
  constructor(readonly all: readonly MovingMention[]) {
    all.forEach((mention, index) => {
      let outer: MovingMention | undefined = index > 0 ? all[index - 1] : undefined;
      while (outer && !isInside(mention, outer)) {
        outer = this.outers.get(outer);
      }
      if (outer) {
        this.outers.set(mention, outer);
        addTo(this.inners, outer, mention);
      }
    });
  }

  get outermost(): MovingMention[] {
    return this.all.filter((mention) => !this.outers.has(mention));
  }

  within(mention: MovingMention): MovingMention[] {
    return this.inners.get(mention) ?? [];
  }

  /** From the outermost mention around it down to itself. */
  pathTo(mention: MovingMention | undefined): MovingMention[] {
    return mention ? [...this.pathTo(this.outers.get(mention)), mention] : [];
  }
}

/** What lies in a gap of a discontinuous mention is not inside it. */
function isInside(inner: MovingMention, outer: MovingMention): boolean {
  if (!contains(outer, inner)) {
    return false;
  }
  const parts = outer.spans ?? [];
  return (inner.spans ?? []).every((span) => parts.some((part) => contains(part, span)));
}
