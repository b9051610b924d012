// Detects a file's XML formatting, so that an export has the same lines.
import * as v from 'valibot';

/** Matches a plain XML declaration and DOCTYPE, without an internal subset. */
const PROLOG =
  /^\s*(<\?xml [\w\s.='"-]*\?>\s*)?(<!DOCTYPE collection (SYSTEM|PUBLIC)[\w\s.:/'"-]*>\s*)?(?=<collection[\s>])/;
const OTHER_ENCODING = /encoding\s*=\s*["'](?!utf-?8["'])/i;

const styleSchema = v.object({
  prolog: v.pipe(
    v.string(),
    v.check((prolog) => prologOf(`${prolog}<collection>`) === prolog),
  ),
  indent: v.pipe(v.string(), v.regex(/^[ \t]{0,8}$/)),
  /** The tags, such as "infon" and "/passage", that have no line break before them. */
  joined: v.array(v.string()),
  /** The elements whose attributes are in single quotes. */
  singleQuoted: v.array(v.string()),
  /** How a self-closing tag ends. */
  emptyEnd: v.picklist(['/>', ' />']),
  /** Whether an element without text is self-closing, as in <date/>. */
  shortensEmpty: v.optional(v.boolean()),
  lengthFirst: v.boolean(),
  /** Which of the characters > " and ' are escaped in text, although XML does not require it. */
  escaped: v.string(),
});

export type XmlStyle = v.InferOutput<typeof styleSchema>;

export const OWN_STYLE: XmlStyle = {
  prolog: '<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE collection SYSTEM "BioC.dtd">\n',
  indent: '  ',
  joined: [],
  singleQuoted: [],
  emptyEnd: '/>',
  lengthFirst: false,
  escaped: '>',
};

/** Validates a preserved style, because users can edit metadata. */
export function checkedStyle(kept: unknown): XmlStyle {
  return v.is(styleSchema, kept) ? kept : OWN_STYLE;
}

/** Detects the style from the start of a file. */
export function styleOf(fileStart: string): XmlStyle {
  const head = fileStart.replaceAll('\r\n', '\n');
  const tagsOf = (pattern: RegExp) => [...new Set(Array.from(head.matchAll(pattern), (m) => m[1]))];
  const leaves = /^\/(source|date|key|id|infon|offset|text)$/;
  const onNewLine = tagsOf(/\n[ \t]*<(\/?[a-z]+)/g);
  const joined = tagsOf(/><(\/?[a-z]+)/g).filter((tag) => !onNewLine.includes(tag));
  // Assume that both kinds of quote are treated alike: the file's start may show only one.
  const escapesQuotes = /&(apos|quot);/.test(head) && !/<text>[^<]*["']/.test(head);
  return {
    prolog: prologOf(head) ?? OWN_STYLE.prolog,
    indent: /\n([ \t]{0,8})<(source|document)\b/.exec(head)?.[1] ?? '',
    joined: joined.filter((tag) => !leaves.test(tag) && tag !== 'collection'),
    singleQuoted: tagsOf(/<([a-z]+) [a-z]+='/g),
    emptyEnd: head.includes(' />') ? ' />' : '/>',
    shortensEmpty: /<(source|date|key|text|infon key="[^"<]*") ?\/>/.test(head),
    lengthFirst: head.includes('<location length='),
    escaped: (/<text>[^<]*>/.test(head) ? '' : '>') + (escapesQuotes ? `"'` : ''),
  };
}

/**
 * Returns the prolog if it can be reused. Output is always UTF-8, so another encoding rules it out.
 */
function prologOf(head: string): string | undefined {
  const prolog = PROLOG.exec(head)?.[0];
  const isValid = prolog !== undefined && !OTHER_ENCODING.test(prolog) && !/^\s+<\?/.test(prolog);
  return isValid ? prolog : undefined;
}
