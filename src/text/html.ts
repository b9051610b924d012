import { Parser } from 'htmlparser2';
import iconv from 'iconv-lite';

const HIDDEN = new Set(['script', 'style', 'template', 'svg', 'iframe', 'rt', 'rp']);
const BLOCKS = new Set(
  (
    'address article aside blockquote body button caption center dd details dialog div dl dt ' +
    'fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr legend li main menu nav ' +
    'noscript ol option p pre section summary table td textarea th title tr ul'
  ).split(' '),
);

export function isHtmlFile(name: string): boolean {
  return /\.x?html?(\.gz)?$/i.test(name);
}

/** Extracts the visible text of a page, with a blank line between block elements. */
export function htmlToText(html: string): string {
  const blocks: string[] = [];
  let block = '';
  let hiddenDepth = 0;
  let preDepth = 0;
  const passTag = (name: string, step: 1 | -1) => {
    if (BLOCKS.has(name) && hiddenDepth === 0) {
      blocks.push(preDepth > 0 ? block.replace(/^\n+/, '').trimEnd() : tidy(block));
      block = '';
    }
    hiddenDepth += HIDDEN.has(name) ? step : 0;
    preDepth += name === 'pre' ? step : 0;
  };
  const handlers = {
    onopentagname(name: string) {
      passTag(name, 1);
      block += name === 'br' && hiddenDepth === 0 ? '\n' : '';
    },
    onclosetag: (name: string) => passTag(name, -1),
    ontext(text: string) {
      if (hiddenDepth === 0) {
        block += preDepth > 0 ? text : text.replace(/[\t\n\f]/g, ' ');
      }
    },
  };
  // In XHTML, a self-closing <script src="…"/> would otherwise hide the rest of the page.
  const parser = new Parser(handlers, { recognizeSelfClosing: true });
  parser.end(withoutControls(html).replace(/\r\n?/g, '\n'));
  const text = [...blocks, tidy(block)].filter((part) => part !== '').join('\n\n');
  return text === '' ? '' : `${text}\n`;
}

function tidy(block: string): string {
  return block
    .replace(/ +/g, ' ')
    .replace(/ ?\n ?/g, '\n')
    .trim();
}

/**
 * Decodes C1 control characters as Windows-1252 quotes and dashes, as browsers do for ISO-8859-1.
 */
function withoutControls(html: string): string {
  return html.replace(/[\x80-\x9f]+/g, (controls) =>
    iconv.decode(Buffer.from(controls, 'latin1'), 'windows-1252'),
  );
}
