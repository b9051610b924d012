// The Rich Release Format, as in chapter 3 of the UMLS Reference Manual. A bar ends every cell.
import type { Part } from './release';

/** NCI's and MedGen's releases in this format have CUIs that start with CL and CN. */
const CUI = String.raw`C[A-Z]?\d+`;

function part(name: string, cells: number, start: string): Part {
  return {
    title: `UMLS's ${name}.RRF`,
    fileName: new RegExp(String.raw`^${name}\.RRF(\.a[a-z])?(\.gz)?$`, 'i'),
    separator: '|',
    width: [cells, cells + 1],
    row: new RegExp(`^${CUI}\\|${start}\\|`),
    header: /^CUI1?\|/i,
  };
}

/** CUI LAT TS LUI STT SUI ISPREF AUI SAUI SCUI SDUI SAB TTY CODE STR SRL SUPPRESS CVF */
export const MRCONSO = part('MRCONSO', 18, String.raw`[A-Z]{3}\|[PSps]`);
/** CUI TUI STN STY ATUI CVF */
export const MRSTY = part('MRSTY', 6, String.raw`T\d{3}`);
/** CUI AUI ATUI SATUI SAB DEF SUPPRESS CVF */
export const MRDEF = part('MRDEF', 8, String.raw`A\d+\|AT\d+`);
/** CUI1 AUI1 STYPE1 REL CUI2 AUI2 STYPE2 RELA RUI SRUI SAB SL RG DIR SUPPRESS CVF */
export const MRREL = part('MRREL', 16, String.raw`(A\d+)?\|\w*\|[A-Z]+\|${CUI}`);
/** CUI1 VER REL RELA MAPREASON CUI2 MAPIN */
export const MRCUI = part('MRCUI', 7, String.raw`\d{4}\w*\|[A-Z]+`);

/** The BCP 47 tags for the values of LAT. */
export const LANGUAGE_TAGS = new Map(
  Object.entries({
    ...{ ARA: 'ar', BAQ: 'eu', CHI: 'zh', CZE: 'cs', DAN: 'da', DUT: 'nl', ENG: 'en', EST: 'et' },
    ...{ FIN: 'fi', FRE: 'fr', GER: 'de', GRE: 'el', HEB: 'he', HUN: 'hu', ISL: 'is', ITA: 'it' },
    ...{ JPN: 'ja', KOR: 'ko', LAV: 'lv', LIT: 'lt', NOR: 'no', POL: 'pl', POR: 'pt', RUS: 'ru' },
    ...{ SCR: 'hr', SPA: 'es', SWE: 'sv', TUR: 'tr', UKR: 'uk' },
  }),
);
