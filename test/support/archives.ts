// Builds ZIP archives and small workbooks in memory.
import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';

export function zipOf(files: Record<string, string | Buffer>, compress = true): Promise<Buffer> {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(files)) {
    zip.addBuffer(Buffer.from(content), name, { compress });
  }
  zip.end();
  return buffer(zip.outputStream);
}

/** A text, a number, or the attributes and content of a <c> element. */
type Cell = string | number | { xml: [attributes: string, content: string] };

export const cell = (attributes: string, content: string): Cell => ({ xml: [attributes, content] });
/** Days since 1900, shown as "2-Sep". */
export const dateCell = (days: number) => cell('s="1"', `<v>${days}</v>`);
/** Shown as HP:0000007. */
export const paddedCell = (number: number) => cell('s="2"', `<v>${number}</v>`);

const STYLES = `<styleSheet>
  <numFmts><numFmt numFmtId="164" formatCode="&quot;HP:&quot;0000000"/></numFmts>
  <cellXfs><xf numFmtId="0"/><xf numFmtId="16"/><xf numFmtId="164"/></cellXfs>
</styleSheet>`;
const RELATIONSHIPS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** Texts go in the shared strings, as Excel has them. A sheet named "(…)" is hidden. */
export function workbookOf(sheets: Record<string, Cell[][]>, merged?: string): Promise<Buffer> {
  const strings: string[] = [];
  const cellXml = (value: Cell, address: string) => {
    if (typeof value === 'string') {
      const index = strings.includes(value) ? strings.indexOf(value) : strings.push(value) - 1;
      return value === '' ? '' : `<c r="${address}" t="s"><v>${index}</v></c>`;
    }
    const [attributes, content] = typeof value === 'number' ? ['', `<v>${value}</v>`] : value.xml;
    return `<c r="${address}" ${attributes}>${content}</c>`;
  };
  const rowXml = (cells: Cell[], row: number) => {
    const xml = cells.map((value, at) => cellXml(value, String.fromCharCode(65 + at) + (row + 1)));
    return cells.length > 0 ? `<row r="${row + 1}">${xml.join('')}</row>` : '';
  };
  const link = (id: string, kind: string) =>
    `<Relationship Id="${id}" Type="${RELATIONSHIPS}/${kind}" Target="${id}.xml"/>`;
  const merges = merged ? `<mergeCells><mergeCell ref="${merged}"/></mergeCells>` : '';

  const parts: Record<string, string> = { 'xl/styles.xml': STYLES };
  let [tabs, links] = ['', link('styles', 'styles') + link('strings', 'sharedStrings')];
  Object.entries(sheets).forEach(([name, rows], index) => {
    const state = name.startsWith('(') ? 'hidden' : 'visible';
    tabs += `<sheet name="${name}" state="${state}" r:id="sheet${index}"/>`;
    links += link(`sheet${index}`, 'worksheet');
    const data = `<sheetData>${rows.map(rowXml).join('')}</sheetData>`;
    parts[`xl/sheet${index}.xml`] = `<worksheet>${data}${merges}</worksheet>`;
  });
  const items = strings.map((text) => `<si><t>${text.replaceAll('<', '&lt;')}</t></si>`);
  return zipOf({
    ...parts,
    'xl/workbook.xml': `<workbook xmlns:r="${RELATIONSHIPS}"><sheets>${tabs}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links}</Relationships>`,
    'xl/strings.xml': `<sst>${items.join('')}</sst>`,
  });
}
