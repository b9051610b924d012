// Finds the infon that holds the link. BioC does not standardise it, so corpora and tools differ.
import { linkTo, type Link } from '../../model/mention';
import {
  isAboutAnnotation,
  isLinkName,
  looksLikeCode,
  looksLikeIds,
  rankOfLinkName,
} from '../linkFields';
import { parseLink } from '../links';
import { textOf, type Infons } from './records';

/** Infons that hold bare numbers, which PubTator files write with the infon's name as a prefix. */
const PREFIXED_KEYS = /^(OMIM|CHEBI)$/i;
const GENE_KEY = /gene/i;
const SPECIES_KEY = /tax|species/i;

/** NLM-Gene's "code" infon, such as 222, says how an annotation was made. It is not a link. */
const ANNOTATION_CODE = /^code$/i;

/**
 * Returns the key of the infon that holds the link. `infons` must exclude those with another known
 * meaning. `notify` is called for a guess, and for other ids that are ignored.
 */
export function findLinkKey(
  infons: Infons,
  className: string,
  notify: (message: string) => void,
): string | undefined {
  // On a gene or variant, a species infon is not the link.
  const keys = Object.keys(infons).filter(
    (key) => !(SPECIES_KEY.test(key) && /gene|protein|variant|mutation/i.test(className)),
  );
  const valueOf = (key: string) => textOf(infons[key]).trim();
  const rankOf = (key: string) =>
    (key === className && key !== '' ? 0.5 : rankOfLinkName(key)) ?? Infinity;
  const usual = keys.filter((key) => rankOf(key) < Infinity).sort((a, b) => rankOf(a) - rankOf(b));
  const likely = keys.filter((key) => mayHoldLink(key, valueOf(key)));
  // If a well-known link infon exists, do not guess at others, even when it is empty.
  const chosen = (usual.length > 0 ? usual : likely).find((key) => valueOf(key) !== '');
  if (chosen !== undefined && usual.length === 0) {
    notify(`the links are read from the infon "${chosen}"`);
  }
  const cell = chosen === undefined ? '' : valueOf(chosen);
  for (const key of likely.filter((each) => looksLikeCode(valueOf(each)))) {
    const isRepeated = textOf(infons[key])
      .split('|')
      .every((id) => cell.includes(id.trim()));
    if (!isRepeated && !/^(accession|normalized)/.test(key)) {
      notify(`the infon "${key}" holds ids too; it is kept, but is not read as the link`);
    }
  }
  return chosen;
}

function mayHoldLink(key: string, value: string): boolean {
  if (ANNOTATION_CODE.test(key) || key.toLowerCase() === 'id') {
    return looksLikeCode(value);
  }
  return isLinkName(key) || (!isAboutAnnotation(key) && looksLikeIds(value));
}

export function linkIn(key: string, value: unknown): Link | undefined {
  const cell = textOf(value).trim();
  const link = parseLink(GENE_KEY.test(key) ? withPlainGeneList(cell) : cell);
  if (link?.kind !== 'concepts' || !PREFIXED_KEYS.test(key)) {
    return link;
  }
  return linkTo(...link.ids.map((id) => (/^\d+$/.test(id) ? `${key.toUpperCase()}:${id}` : id)));
}

/** NLM-Gene has -000, -111 and -222 for no gene, and joins some numbers with a hyphen. */
function withPlainGeneList(cell: string): string {
  return /^[-\d,;| ]+$/.test(cell)
    ? cell.replace(/(?<=\d)-(?=\d)/g, ',').replace(/-\d+/g, '-1')
    : cell;
}
