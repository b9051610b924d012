// Tells TEI and JATS from other texts by their start. No DTD and no external entity is ever opened.

export type TagSet = 'tei' | 'jats';

export interface Prolog {
  tagSet: TagSet;
  /** Where the root element starts. */
  end: number;
  /** The root's namespace prefix with its colon, or else empty. */
  prefix: string;
  /** The entities that the document itself declares, as their values are written. */
  entities: Map<string, string>;
}

const COMMENT = /<!--[^]*?-->/.source;
const INSTRUCTION = /<\?[^]*?\?>/.source;
/** Ends before an internal subset, whose declarations are then matched one by one. */
const DECLARATION = /<![A-Z](?:[^"'[>]|"[^"]*"|'[^']*')*[[>]/.source;
const SUBSET_SIGN = /%[^\s;]+;|\]\s*>/.source;
const PART = new RegExp(`\\s+|${COMMENT}|${INSTRUCTION}|${DECLARATION}|${SUBSET_SIGN}`, 'y');
const ENTITY = /^<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)')/;
const TEI_ROOT = /<([\w.-]+:)?(?:TEI|TEI\.2|teiCorpus)[\s>]/y;
/** HTML has an `article` too, but no `front` in it. */
const JATS_ROOT = /<(?:pmc-articleset[\s>]|article(?:\s[^<>]*)?>)/y;
const JATS_CHILD = /<(?:front|body|processing-meta|article)[\s>/]/y;

/** Undefined for a text that is neither TEI nor JATS. */
export function readProlog(source: string): Prolog | undefined {
  if (!/^\s*</.test(source)) {
    return undefined;
  }
  const entities = new Map<string, string>();
  const end = skipParts(source, 0, (part) => {
    const [, name, ...quoted] = ENTITY.exec(part) ?? [];
    if (name && !entities.has(name)) {
      entities.set(name, quoted.join(''));
    }
  });
  const tei = matchAt(TEI_ROOT, source, end);
  if (tei) {
    return { tagSet: 'tei', end, prefix: tei.at(1) ?? '', entities };
  }
  const root = matchAt(JATS_ROOT, source, end)?.[0];
  const isJats = root && matchAt(JATS_CHILD, source, skipParts(source, end + root.length));
  return isJats ? { tagSet: 'jats', end, prefix: '', entities } : undefined;
}

function skipParts(source: string, from: number, visit?: (part: string) => void): number {
  for (let part; (part = matchAt(PART, source, from)?.[0]); from += part.length) {
    visit?.(part);
  }
  return from;
}

function matchAt(sticky: RegExp, source: string, offset: number): RegExpExecArray | null {
  sticky.lastIndex = offset;
  return sticky.exec(source);
}

/** Whether a text, or the start of one, is TEI or JATS. */
export function isXmlText(source: string): boolean {
  return readProlog(source) !== undefined;
}

/** Whether a file has an extension that TEI and JATS files have. */
export function isXmlFile(name: string): boolean {
  return /\.(n?xml|tei|jats)$/i.test(name);
}
