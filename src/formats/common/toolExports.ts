// What the exports of annotation tools have in common.
import { parse } from 'jsonc-parser';
import * as v from 'valibot';
import type { Link, Mention, Metadata } from '../../model/mention';
import { digestOf } from '../../text/digest';
import type { Input } from '../../text/input';
import { verbatimObject } from '../../text/json';

export type Fields = Record<string, unknown>;

const SAMPLED_RECORDS = 100;

/** Scripts that prepare tasks may write it in quotes. */
export const offset = v.pipe(
  v.unknown(),
  v.transform((value) =>
    typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value,
  ),
  v.number(),
  v.safeInteger('must be a whole number'),
);

/** Tools write ids and labels as either. */
export const nameOrNumber = v.pipe(v.union([v.string(), v.number()]), v.transform(String));

export function isObject(value: unknown): value is Fields {
  return v.is(verbatimObject, value);
}

export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** The first records of a JSON or JSON Lines file, for `detect`. The last may lack its end. */
export function firstRecords(head: string): Fields[] {
  if (!/^\s*(\[\s*)?\{\s*"/.test(head)) {
    return [];
  }
  const pieces = head.trimStart().startsWith('[') ? [head] : head.split(/[\r\n](?=\{)/);
  return pieces.slice(0, SAMPLED_RECORDS).flatMap(parseLeniently).filter(isObject);
}

function parseLeniently(piece: string): unknown {
  try {
    return parse(piece);
  } catch {
    // The parser forgives every fault, so only brackets that nest past the stack end here.
    return undefined;
  }
}

/** The first of these values that can name something. */
export function firstName(...values: unknown[]): string | undefined {
  const names = values.filter((value) => typeof value === 'string' || typeof value === 'number');
  return names.map(String).find((name) => name !== '');
}

/** For a record without an id. Unlike its number, this is the same in every file with that text. */
export function idOfText(text: string): string {
  return `text-${digestOf(text, 12)}`;
}

/** Gives out each id once: a second text under the same id gets "-2", and so on. */
export function idGiver(input: Input): (wanted: string, line: number) => string {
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

export function without(fields: Fields, keys: readonly string[]): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([key]) => !keys.includes(key)));
}

/** The fields that hold something, under the format's name. */
export function asMetadata(namespace: string, fields: Fields): Metadata | undefined {
  const filled = Object.entries(fields).filter(([, value]) => !isEmpty(value));
  return filled.length > 0 ? { [namespace]: Object.fromEntries(filled) } : undefined;
}

function isEmpty(value: unknown): boolean {
  return typeof value === 'object' ? Object.keys(value ?? {}).length === 0 : (value ?? '') === '';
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
