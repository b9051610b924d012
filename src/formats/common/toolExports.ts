// Helpers shared by the readers of annotation tools' exports.
import type { Link, Mention, Metadata } from '../../model/mention';
import { digestOf } from '../../util/digest';
import type { Input } from '../../io/input';
import { counted } from '../../util/strings';
import { isEmpty, withoutEmpty, type Fields } from './fields';

/** Derives an id for a record without one. Unlike a record number, it is the same in every file. */
export function idOfText(text: string): string {
  return `text-${digestOf(text, 12)}`;
}

/**
 * Returns a function that makes ids unique: a second text with the same id gets "-2", and so on.
 */
export function uniqueIds(input: Input): (wanted: string, line: number) => string {
  const uses = new Map<string, number>();
  return (wanted, line) => {
    let id = wanted;
    let count = uses.get(wanted) ?? 0;
    while (uses.has(id)) {
      id = `${wanted}-${++count}`;
      input.warnOnce(line, 'different texts have the same id; the later ones get -2, -3 and so on');
    }
    uses.set(id, 1).set(wanted, Math.max(count, 1));
    return id;
  };
}

/** Wraps the non-empty fields as metadata under the format's namespace. */
export function asMetadata(namespace: string, fields: Fields): Metadata | undefined {
  const filled = withoutEmpty(fields);
  return isEmpty(filled) ? undefined : { [namespace]: filled };
}

/**
 * Returns the status and provenance of a span that a person marked. It counts as reviewed only once
 * it has a link. It always gets an author, which stops the linker from moving it.
 */
export function markedBy(author: string, link?: Link) {
  const status = link ? 'REVIEWED' : 'TO_DISAMBIGUATE';
  return { status, link, provenance: { author } } satisfies Partial<Mention>;
}

/** Warns if more than one person annotated the same text. */
export function noteSeveralAuthors(mentions: Mention[], input: Input): void {
  const authors = new Set(mentions.flatMap(({ provenance }) => provenance?.author ?? []));
  if (authors.size > 1) {
    const message = 'several people annotated the same text; the mentions of each are kept';
    input.warnOnce(mentions[0].sourceLine, message);
  }
}

/** Whether a value is clearly an id: a URL, a prefixed id, letters followed by a number, or NIL. */
export function looksLikeId(value: string): boolean {
  return /^(https?:\/\/\S+|[A-Za-z][\w.]*:[^\s:]+|Q\d+|[A-Z]{1,8}_?\d{4,}|NIL([\d:_-]\S*)?)$/.test(
    value,
  );
}

/** Leaves unannotated texts out of the gold, where they would count as texts with no mentions. */
export class UnannotatedTexts {
  private readonly lines: number[] = [];

  constructor(private readonly input: Input) {}

  /** Whether to leave out the unannotated text on this line. Records it for `report`. */
  leavesOut(line: number): boolean {
    const isGold = this.input.side === 'gold';
    if (isGold) {
      this.lines.push(line);
    }
    return isGold;
  }

  report(): void {
    if (this.lines.length > 0) {
      const texts = counted(this.lines.length, 'text');
      this.input.warn(this.lines[0], `left out of the gold: ${texts} that nobody has annotated`);
    }
  }
}
