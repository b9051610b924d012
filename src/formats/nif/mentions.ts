// Reads the link, class and candidates of a NIF mention.
import type { Meaning, Mention } from '../../model/mention';
import type { Input } from '../../io/input';
import { isNumber } from '../columns';
import { fromIri, isNilIri, linkOfIris } from '../common/iris';
import { otherProperties, toMetadata } from './extras';
import { shortName, type Graph, type Resource } from './graph';

const LINK = 'itsrdf:taIdentRef';
/** Alternative link predicates, read only if a mention has no `LINK`. */
const OTHER_LINK = /[:#/](taIdentRef|taIdent|termInfoRef|sameAs|exactMatch|denotes)$/;
/** The most specific class comes first. */
const CLASS = ['nif:taMsClassRef', 'itsrdf:taClassRef'];
const CONFIDENCE = ['itsrdf:taConfidence', 'nif:taIdentConf', 'nif:confidence'];
const UNIT = 'nif:annotationUnit';
const NOTE = 'rdfs:comment';

export const SECTION_TYPES = ['nif:Title', 'nif:Paragraph', 'nif:Section'];

/**
 * A stretch with no other type counts as a mention too, because GERBIL writes unlinked mentions so.
 */
export function isMention(stretch: Resource): boolean {
  if (stretch.isA('nif:Phrase', 'nif:EntityOccurrence') || stretch.has(LINK, UNIT)) {
    return true;
  }
  const isStructure = stretch.isA('nif:Context', 'nif:Sentence', ...SECTION_TYPES);
  const isText = stretch.has('nif:isString') && !stretch.has('nif:referenceContext');
  return !isStructure && !isText && (stretch.has(...CLASS) || !stretch.isA('nif:Word'));
}

/**
 * Whether a predicate describes a mention. Needed when one resource is both mention and context.
 */
export function isAboutMention(name: string): boolean {
  return [LINK, UNIT, ...CLASS, ...CONFIDENCE].includes(name);
}

export function readMention(stretch: Resource, graph: Graph, input: Input): Omit<Mention, 'spans'> {
  const units = stretch
    .values(UNIT)
    .flatMap((iri) => graph.get(iri) ?? [])
    .sort((a, b) => (confidenceOf(b) ?? 0) - (confidenceOf(a) ?? 0));
  // NIF 2.1 puts the link on the stretch and other candidates in units, or all of them in units.
  const chosen = [stretch, ...units].find((each) => each.has(LINK)) ?? stretch;
  const linkName = chosen.has(LINK) ? LINK : otherLinkName(stretch, input);
  const refs = chosen.values(linkName).filter((ref) => ref !== '');
  warnOfMixedRefs(refs, stretch.line, input);
  const link = linkOfIris(refs);
  const classifiers = [stretch, chosen, ...units.filter((unit) => !unit.has(LINK))];
  const classIri = classifiers.flatMap((each) => each.values(...CLASS)).at(0);
  const confidence = confidenceOf(chosen);
  const isRead = (name: string, value: string) =>
    [linkName, UNIT, NOTE].includes(name) ||
    (CLASS.includes(name) && value === classIri) ||
    (CONFIDENCE.includes(name) && Number(value) === confidence);
  units.forEach((unit) => warnOfUnitDetails(unit, graph, input));
  return {
    className: classIri && fromIri(classIri),
    status: link ? 'SELECTED' : 'TO_DISAMBIGUATE',
    link,
    meanings: units.flatMap(meaningsOf),
    provenance: confidence === undefined ? undefined : { confidence },
    note: stretch.values(NOTE).join('\n\n') || undefined,
    metadata: toMetadata({ properties: otherProperties(stretch, isRead, graph, input) }),
  };
}

function otherLinkName(stretch: Resource, input: Input): string {
  const names = stretch.statements().map(({ predicate }) => shortName(predicate));
  const name = names.find((each) => OTHER_LINK.test(each));
  if (name) {
    input.warnOnce(stretch.line, `${name} is read as the link where there is no ${LINK}`);
  }
  return name ?? LINK;
}

function confidenceOf(resource: Resource): number | undefined {
  const written = resource.values(...CONFIDENCE).find(isNumber);
  return Number.isFinite(Number(written)) ? Number(written) : undefined;
}

function meaningsOf(unit: Resource): Meaning[] {
  const classIri = unit.value(...CLASS);
  return unit
    .values(LINK)
    .filter((ref) => !isNilIri(ref))
    .map((ref) => ({
      id: fromIri(ref),
      probability: confidenceOf(unit) ?? 0,
      ...(classIri && { className: fromIri(classIri) }),
    }));
}

function warnOfUnitDetails(unit: Resource, graph: Graph, input: Input): void {
  if (otherProperties(unit, isAboutMention, graph, input).length > 0) {
    input.warnOnce(unit.line, 'of annotation units, only link, class and confidence are read');
  }
}

/**
 * GERBIL treats several refs as aliases of one entity, which cannot be told from a composite link.
 */
function warnOfMixedRefs(refs: string[], line: number, input: Input): void {
  if (refs.length < 2) {
    return;
  }
  const hosts = new Set(refs.flatMap((ref) => /^https?:\/\/([^/]+)/.exec(ref)?.[1] ?? []));
  if (refs.some(isNilIri)) {
    input.warnOnce(line, 'a NIL beside another taIdentRef is left out');
  } else if (hosts.size > 1) {
    input.warnOnce(line, 'refs to several knowledge bases are read as the parts of a composite');
  }
}
