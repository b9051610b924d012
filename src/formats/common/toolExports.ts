// What the exports of annotation tools have in common.
import type { Link, Mention, Metadata } from '../../model/mention';
import { digestOf } from '../../util/digest';
import type { Input } from '../../io/input';
import { counted } from '../../util/strings';
import { isEmpty, withoutEmpty, type Fields } from './fields';

/** For a record without an id. Unlike its number, this is the same in every file with that text. */
export function idOfText(text: string): string {
  return `text-${digestOf(text, 12)}`;
}

/** Gives out each id once: a second text under the same id gets "-2", and so on. */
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

/** The fields that hold something, under the format's name. */
export function asMetadata(namespace: string, fields: Fields): Metadata | undefined {
  const filled = withoutEmpty(fields);
  return isEmpty(filled) ? undefined : { [namespace]: filled };
}

/**
 * A span that a person marked is reviewed only once it has a link. Until then its author keeps the
 * linker from moving it, so a mention gets one even where the export names nobody.
 */
export function markedBy(author: string, link?: Link) {
  const status = link ? 'REVIEWED' : 'TO_DISAMBIGUATE';
  return { status, link, provenance: { author } } satisfies Partial<Mention>;
}

export function noteSeveralAuthors(mentions: Mention[], input: Input): void {
  const authors = new Set(mentions.flatMap(({ provenance }) => provenance?.author ?? []));
  if (authors.size > 1) {
    const message = 'several people annotated the same text; the mentions of each are kept';
    input.warnOnce(mentions[0].sourceLine, message);
  }
}

/** Whether a tool's value is plainly an id: a URL, a prefixed id, letters and a number, or NIL. */
export function looksLikeId(value: string): boolean {
  return /^(https?:\/\/\S+|[A-Za-z][\w.]*:[^\s:]+|Q\d+|[A-Z]{1,8}_?\d{4,}|NIL([\d:_-]\S*)?)$/.test(
    value,
  );
}

/** As gold, a text that nobody has annotated would say that there is nothing to find in it. */
export class UnannotatedTexts {
  private readonly lines: number[] = [];

  constructor(private readonly input: Input) {}

  /** Whether the text on this line is left out. */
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
