// Presents an Excel workbook (ECMA-376) as an archive that has a table for each sheet. The
// libraries for whole workbooks unzip on their own, without limits, and hold every cell in memory.
import { posix } from 'node:path';
import { collect } from '../util/collections';
import { InputError } from '../util/problems';
import { hasCells, sheetAsTsv, type Sheet } from './sheet';
import { numberFormatsOf, textOf, type CellContext } from './sheetCells';
import type { StoredFile } from './storedFile';
import { childrenOf, isNamed, recordsOf } from './workbookXml';

type Parts = ReadonlyMap<string, StoredFile>;

const WORKBOOK_PART = 'xl/workbook.xml';

export function isWorkbook(parts: Parts): boolean {
  return parts.has(WORKBOOK_PART);
}

/** The sheets by name, in the order of their tabs. Hidden and empty ones are read only if named. */
export async function listSheets(path: string, parts: Parts, packedSize: number) {
  const read = (name: string | undefined) => {
    const part = parts.get(name ?? '');
    return part ? recordsOf(part, path, 1) : [];
  };
  const settings = await collect(read(WORKBOOK_PART));
  const links = (await collect(read('xl/_rels/workbook.xml.rels'))).map((link) => {
    const { Id: id, Type: type = '', Target: target = '' } = link.attributes;
    return { id, kind: posix.basename(type), part: posix.resolve('/xl', target).slice(1) };
  });
  const partOf = (kind: string) => links.find((link) => link.kind === kind)?.part;
  const isSet = (element: string, name: string) =>
    /^(1|true)$/.test(settings.find(isNamed(element))?.attributes[name] ?? '');

  const loadContext = async (): Promise<CellContext> => {
    const strings: string[] = [];
    for await (const item of read(partOf('sharedStrings'))) {
      strings.push(textOf(item));
    }
    return {
      strings,
      formats: numberFormatsOf(await collect(read(partOf('styles')))),
      date1904: isSet('workbookPr', 'date1904'),
      awaitsCalculation: isSet('calcPr', 'fullCalcOnLoad'),
    };
  };
  let context: Promise<CellContext> | undefined;

  const files = new Map<string, StoredFile>();
  for (const { attributes } of childrenOf(settings.find(isNamed('sheets')), 'sheet')) {
    const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
    const link = links.find((each) => each.id === id);
    const name = (attributes.name ?? '').normalize().replace(/[\\/]|^\.|^$/g, '_');
    const part = parts.get(link?.part ?? '');
    if (!part) {
      throw new InputError(path, undefined, `the workbook is damaged: "${name}" is missing`);
    }
    if (link?.kind === 'worksheet') {
      const getContext = () => (context ??= loadContext());
      const sheet: Sheet = { name: `${path}/${name}`, part, packedSize, getContext };
      const isHidden = (attributes.state ?? 'visible') !== 'visible' || !(await hasCells(sheet));
      const bytes: StoredFile['bytes'] = (onFault) => sheetAsTsv(sheet, onFault);
      files.set(name, { size: part.size, packedSize, isSheet: true, isHidden, bytes });
    }
  }
  return files;
}
