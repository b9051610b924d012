// How a file lays out its XML, so that an export of it has the same lines.
import * as v from 'valibot';

/** The declaration and the document type, with nothing that a parser would have to act on. */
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
  /** The elements whose attributes stand in single quotes. */
  singleQuoted: v.array(v.string()),
  /** What ends an empty element. */
  emptyEnd: v.picklist(['/>', ' />']),
  /** Whether an element without text is written as an empty one, as in <date/>. */
  shortensEmpty: v.optional(v.boolean()),
  lengthFirst: v.boolean(),
  /** Which of the characters that XML lets stand in a text are written as entities. */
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

/** What was kept may have been edited since. */
export function checkedStyle(kept: unknown): XmlStyle {
  return v.is(styleSchema, kept) ? kept : OWN_STYLE;
}

/** The style of a file that starts like this. */
export function styleOf(fileStart: string): XmlStyle {
  const head = fileStart.replaceAll('\r\n', '\n');
  const tagsOf = (pattern: RegExp) => [...new Set(Array.from(head.matchAll(pattern), (m) => m[1]))];
  const leaves = /^\/(source|date|key|id|infon|offset|text)$/;
  const onNewLine = tagsOf(/\n[ \t]*<(\/?[a-z]+)/g);
  const joined = tagsOf(/><(\/?[a-z]+)/g).filter((tag) => !onNewLine.includes(tag));
  // Quotes are escaped both or neither, and the start of a file may show only one of them.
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

/** We write UTF-8, whatever was read. */
function prologOf(head: string): string | undefined {
  const prolog = PROLOG.exec(head)?.[0];
  const isValid = prolog !== undefined && !OTHER_ENCODING.test(prolog) && !/^\s+<\?/.test(prolog);
  return isValid ? prolog : undefined;
}
