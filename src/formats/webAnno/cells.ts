// The escapes and separators within the cells of WebAnno TSV.

const CONTROLS: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f', b: '\b' };

/** Version 3.1 and older escape as Java does; later ones put a backslash before a control code. */
export function unescape(text: string): string {
  return text.replace(/\\(u[\dA-Fa-f]{4}|->|[tnrfb\\[\]|_;*"'\p{Cc}])/gu, (_, sign: string) =>
    sign.startsWith('u')
      ? String.fromCharCode(parseInt(sign.slice(1), 16))
      : (CONTROLS[sign] ?? sign),
  );
}

/** Splits a cell into one entry for each annotation on the token. The entries are still escaped. */
export function splitStack(cell: string): string[] {
  if (cell === '_' || cell === '') {
    return [];
  }
  const entries = [''];
  for (const [piece] of cell.matchAll(/\\.?|\||[^\\|]+/gs)) {
    if (piece === '|') {
      entries.push('');
    } else {
      entries[entries.length - 1] += piece;
    }
  }
  return entries;
}

interface Entry {
  /** Absent if the feature is not set. */
  value?: string;
  /** Distinguishes stacked annotations, and connects the tokens of one annotation. */
  id?: string;
}

/** Parses an entry such as "PER[3]" or "*". A bracket that belongs to the value is escaped. */
export function parseEntry(entry = '*'): Entry {
  const match = /\[(\d+)\]$/.exec(entry);
  const value = entry.slice(0, match?.index);
  return { value: /^[*_]?$/.test(value) ? undefined : unescape(value), id: match?.[1] };
}
