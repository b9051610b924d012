// What each element of TEI and JATS means for the running text.
import type { TagSet } from './prolog';

export type Role =
  /** A block whose content is running text, also where that around it is not. */
  | 'body'
  /** No term reaches into it or out of it. */
  | 'block'
  /** Its tags are invisible, even within a word. */
  | 'inline'
  /** Its content is left out, and the words go on behind it. */
  | 'hidden'
  /** Its content is left out, and no term reaches across it. */
  | 'barrier'
  /** Counts as white space, whatever it holds. */
  | 'break'
  /** Stands within a word, whatever space or hyphen is beside it. */
  | 'joint';

export interface Tag {
  /** Without a namespace prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
}

function names(list: string): Set<string> {
  return new Set(list.split(' '));
}

const TEI_BODIES = names('TEI TEI.2');
const TEI_BLOCKS = names(
  'ab address addrLine argument back bibl body byline caption castItem castList cell closer dateline ' +
    'def del div div0 div1 div2 div3 div4 div5 div6 div7 docAuthor docEdition docImprint docTitle entry ' +
    'entryFree epigraph figure form front group head item l label lg line list listBibl note opener p ' +
    'postscript rdg row s salute sense signed sp speaker stage surface table text sourceDoc titlePage titlePart ' +
    'trailer u zone',
);
const TEI_BARRIERS = names(
  'teiHeader facsimile standOff fsdDecl gap formula figDesc binaryObject egXML',
);
const TEI_HIDDEN = names('fw metamark index');
const TEI_BREAKS = names('lb pb cb gb space');
/** Of the alternatives in these elements, the editor's reading is the running text. */
const TEI_ALTERNATIVES = new Map([
  ['choice', names('sic orig abbr am')],
  ['subst', names('del')],
  ['app', names('wit witDetail')],
]);

function roleInTei({ name, attributes }: Tag, parent?: Tag): Role {
  if (TEI_BREAKS.has(name)) {
    return attributes.break === 'no' ? 'joint' : 'break';
  }
  if (TEI_HIDDEN.has(name) || TEI_ALTERNATIVES.get(parent?.name ?? '')?.has(name)) {
    return 'hidden';
  }
  if (TEI_BARRIERS.has(name)) {
    return 'barrier';
  }
  return TEI_BODIES.has(name) ? 'body' : TEI_BLOCKS.has(name) ? 'block' : 'inline';
}

/** These hold only elements, so the white space in them is layout. */
export function holdsAlternatives({ name }: Tag): boolean {
  return TEI_ALTERNATIVES.has(name);
}

const JATS_BODIES = names(
  'article-title subtitle trans-title abstract trans-abstract kwd body back floats-group floats-wrap',
);
const JATS_INLINE = names(
  'abbrev bold fixed-case italic monospace named-content overline roman sans-serif sc strike ' +
    'styled-content sub sup target underline',
);
const JATS_BARRIERS = names(
  'aff author-notes citation code contrib-group disp-formula element-citation email ext-link ' +
    'inline-formula journal-meta label math mixed-citation object-id permissions preformat product ' +
    'ref-list related-article tex-math uri',
);

function roleInJats({ name }: Tag): Role {
  // The number of a citation would otherwise become part of the word before it.
  if (name === 'break' || name === 'xref') {
    return 'break';
  }
  if (JATS_BARRIERS.has(name)) {
    return 'barrier';
  }
  return JATS_BODIES.has(name) ? 'body' : JATS_INLINE.has(name) ? 'inline' : 'block';
}

export const ROLES: Record<TagSet, (tag: Tag, parent?: Tag) => Role> = {
  tei: roleInTei,
  jats: roleInJats,
};
