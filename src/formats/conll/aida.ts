// AIDA-YAGO: word, B or I, mention, entity, Wikipedia URL, Wikipedia id, Freebase id.
// neleval's variant: word, B or I, mention, entity, score. Other words stand alone.
import { linkTo, type Link } from '../../model/mention';
import { isNumber, splitCells } from '../columns';
import { holdsForMost, type Layout, type Token, type TokenMention } from './layout';
import { chunksOf, OUTSIDE, parseTag, type Chunk } from './tags';

export const aida: Layout = {
  name: 'aida',
  split: splitCells,
  wordOf: ([word]) => word,
  faultOf,
  mentionsOf: (tokens, input) =>
    chunksOf(tokens, tagOf, input).map((chunk) => toMention(chunk, tokens)),
};

/** Whether the lines are in the AIDA layout, even without a -DOCSTART- line. */
export function looksLikeAida(lines: string[]): boolean {
  const rows = lines.map(splitCells);
  return (
    rows.some(([word, tag, mention = '']) => tag === 'B' && mention.startsWith(word)) &&
    rows.some((cells) => cells.length === 1) &&
    holdsForMost(rows, (cells) => faultOf(cells) === undefined)
  );
}

function faultOf([word, tag = '']: string[]): string | undefined {
  const isToken = tag === '' ? !word.includes(' ') : /^[BIO]$/.test(tag);
  return isToken ? undefined : 'expected one word, or a word, a tab and B or I';
}

function tagOf([, tag, , entity]: string[]) {
  const { position } = parseTag(tag) ?? OUTSIDE;
  return position === 'outside' ? OUTSIDE : { position, link: entity || undefined };
}

function toMention({ first, last, link }: Chunk, tokens: Token[]): TokenMention {
  const [, , name = '', , ...rest] = tokens[first].cells;
  const hasScore = isNumber(rest[0]);
  const cells = hasScore ? rest.slice(1) : rest;
  const words = tokens.slice(first, last + 1).map(({ word }) => word);
  const extras = {
    ...(name !== '' && name !== words.join(' ') && { name }),
    ...(cells.length > 0 && { cells }),
  };
  return {
    first,
    last,
    link: parseEntity(link),
    meanings: [],
    provenance: hasScore ? { confidence: Number(rest[0]) } : undefined,
    metadata: Object.keys(extras).length > 0 ? { conll: extras } : undefined,
  };
}

/**
 * An entity is a single page title, whatever punctuation it has. YAGO uses Java escapes in some.
 */
function parseEntity(entity: string | undefined): Link {
  if (entity === undefined || entity === '--NME--' || entity === 'NIL') {
    return { kind: 'nil' };
  }
  if (/^NIL\d+$/.test(entity)) {
    return { kind: 'nil', cluster: entity };
  }
  return linkTo(
    entity.replace(/\\u([\da-f]{4})/gi, (_, code: string) =>
      String.fromCharCode(parseInt(code, 16)),
    ),
  );
}
