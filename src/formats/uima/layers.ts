// Groups the annotations of a CAS into INCEpTION's layers: spans, chains and relations.
import type { Input } from '../../io/input';
import { groupBy } from '../../util/collections';
import type { Relation } from '../webAnno/annotations';
import {
  isGrammarLayer,
  shortName,
  type LayerAnnotation,
  type MentionLayer,
} from '../webAnno/mentions';
import { featureOf, type Cas, type Structure } from './cas';

/** The tool's own records, and the division of the text. They are left out without a notice. */
const BOOKKEEPING =
  /^uima\.|^de\.tudarmstadt\.ukp\.(clarin|inception)\.|\.api\.(metadata|xml|pdf)\.|(Token|Sentence|Paragraph|\bDiv|\bHeading|\bDocumentAnnotation|MetaData|Metadata|TagsetDescription)$/;
/** For a legacy file that does not give its types' packages. */
const GRAMMAR = /^(POS(_\w+)?|Lemma|Stem|Chunk|MorphologicalFeatures|SurfaceForm|SemPred|SemArg)$/;
const INCEPTION_LAYER = /^(webanno\.custom|custom)\.|\bNamedEntity$|\.ner\.type\./;
const PLACE_FEATURES = ['sofa', 'begin', 'end'];
const RELATION_ENDS = ['Governor', 'Dependent'];

export class Layers {
  private readonly byId: Map<string, Structure>;
  private readonly chainOf = new Map<string, string>();

  constructor(
    private readonly cas: Cas,
    private readonly input: Input,
  ) {
    this.byId = new Map(cas.structures.map((structure) => [structure.id, structure]));
    const chains = cas.structures.filter(({ features }) => features.has('first'));
    chains.forEach((chain, index) => this.followChain(chain, String(index + 1)));
  }

  /** Returns the layers with mentions among one view's annotations, and the relations on them. */
  read(annotations: Structure[]): { layers: MentionLayer[]; relations: Relation[] } {
    const own = annotations.filter(({ type }) => !BOOKKEEPING.test(type));
    const isRelation = ({ features }: Structure) => RELATION_ENDS.every((end) => features.has(end));
    const spans = own.filter((each) => !isRelation(each));
    const layers = [...groupBy(spans, ({ type }) => type).values()].flatMap(
      (ofType) => this.layerOf(ofType) ?? [],
    );
    const names = new Set(layers.map(({ name }) => name));
    const relations = own.filter(isRelation).flatMap((relation) => {
      const [from = '', to = ''] = RELATION_ENDS.map((end) => featureOf(relation, end));
      if (!names.has(this.byId.get(from)?.type ?? '')) {
        this.leaveOut(relation);
        return [];
      }
      const features = Object.fromEntries(this.featuresOf(relation, new Set(), RELATION_ENDS));
      return { layer: relation.type, from, to, features };
    });
    return { layers, relations };
  }

  private followChain(chain: Structure, number: string): void {
    let id = featureOf(chain, 'first');
    while (id !== undefined && !this.chainOf.has(id)) {
      this.chainOf.set(id, number);
      id = featureOf(this.byId.get(id), 'next');
    }
  }

  private layerOf(structures: Structure[]): MentionLayer | undefined {
    const [{ type, line }] = structures;
    const isChain = structures.some(({ id }) => this.chainOf.has(id));
    if (!isChain && (isGrammarLayer(type) || GRAMMAR.test(type))) {
      this.leaveOut(structures[0]);
      return undefined;
    }
    if (!isChain && !INCEPTION_LAYER.test(type)) {
      this.input.warnOnce(line, `the annotations of the type ${type} are read as mentions`);
    }
    const names = [...new Set(structures.flatMap(({ features }) => [...features.keys()]))];
    const references = new Set(names.filter((name) => this.isReference(structures, name)));
    const annotations = structures.flatMap(
      (structure) => this.annotationOf(structure, references, isChain) ?? [],
    );
    const holdsValues = (name: string) =>
      !references.has(name) || structures.some((each) => this.stringArray(each, name));
    return {
      kind: isChain ? 'chain' : 'span',
      name: type,
      line,
      features: names.filter((name) => !PLACE_FEATURES.includes(name) && holdsValues(name)),
      annotations,
    };
  }

  private leaveOut({ type, line }: Structure): void {
    // Each part of speech and each dependency has a type of its own.
    const layer = /\.(pos|dependency|chunk|constituent)\.\w+$/.exec(type)?.[1] ?? shortName(type);
    this.input.warnOnce(line, `the layer ${layer} holds no mentions and is left out`);
  }

  /** Where the file does not say, a reference is known by what all its values point to. */
  private isReference(structures: Structure[], name: string): boolean {
    const isHelper = (id: string) => {
      const structure = this.byId.get(id);
      return isArray(structure) || structure?.features.has('target') === true;
    };
    return (
      this.cas.isReference?.(structures[0].type, name) ??
      structures.every(({ features }) =>
        (features.get(name) ?? []).every((value) => value.split(' ').every(isHelper)),
      )
    );
  }

  private annotationOf(
    structure: Structure,
    references: Set<string>,
    isChain: boolean,
  ): LayerAnnotation | undefined {
    const { id, line } = structure;
    // A writer may omit a feature whose value is 0.
    const [start, end] = ['begin', 'end'].map((name) => Number(featureOf(structure, name) ?? 0));
    if (!Number.isSafeInteger(start) || !Number.isSafeInteger(end)) {
      this.input.skip(line, '"begin" and "end" must be whole numbers');
      return undefined;
    }
    const features = this.featuresOf(structure, references, isChain ? ['next'] : []);
    return { span: { start, end }, line, address: id, features, chain: this.chainOf.get(id) };
  }

  /** Several values are joined as the parts of a composite link are. */
  private featuresOf(structure: Structure, references: Set<string>, omitted: string[]) {
    const features = new Map<string, string>();
    for (const [name, written] of structure.features) {
      const values = references.has(name)
        ? (this.stringArray(structure, name) ?? this.slots(written))
        : written;
      if (values.length > 0 && !PLACE_FEATURES.includes(name) && !omitted.includes(name)) {
        features.set(name, values.join('|'));
      }
    }
    return features;
  }

  private stringArray(structure: Structure, name: string): string[] | undefined {
    const array = this.byId.get(featureOf(structure, name) ?? '');
    const isOfStrings = /StringArray$|String\[\]$/.test(array?.type ?? '');
    return isOfStrings ? (array?.features.get('elements') ?? []) : undefined;
  }

  /** Writes each slot as its role and the address of its target, as in "cause->12". */
  private slots(written: string[]): string[] {
    const split = (values: string[]) => values.flatMap((value) => value.split(' '));
    return split(written)
      .flatMap((id) => {
        const structure = this.byId.get(id);
        return isArray(structure) ? split(structure?.features.get('elements') ?? []) : id;
      })
      .map((id) => {
        const slot = this.byId.get(id);
        return `${featureOf(slot, 'role') ?? ''}->${featureOf(slot, 'target') ?? id}`;
      });
  }
}

function isArray(structure: Structure | undefined): boolean {
  return /Array$|\[\]$/.test(structure?.type ?? '');
}
