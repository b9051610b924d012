// Plants people's slips in a gold, to see how many of the top suspects they make up.
import type { GoldSuspect } from '../../src/evaluate/causes/types';
import { groupSuspects } from '../../src/evaluate/causes/suspectGroups';
import { collectCorpus } from '../../src/evaluate/corpus';
import type { KnowledgeBase } from '../../src/kb/knowledgeBase';
import type { Document } from '../../src/model/document';
import { linkedIds, linkTo, type Mention } from '../../src/model/mention';
import { extent, overlaps, quote, type Span } from '../../src/text/span';
import { wordsOf } from '../../src/text/words';
import { groupBy } from '../../src/util/collections';
import { seededRandom } from '../../src/util/random';
import { explainCorpora } from './run';

const SHARE = 0.02;
const TOP = 50;

interface Site {
  document: Document;
  mention: Mention;
  knowledgeBase: KnowledgeBase;
  pick: <Item>(items: readonly Item[]) => Item | undefined;
}

/** Each returns what takes the mention's place, or undefined if the slip cannot happen to it. */
const SLIPS = {
  add: missedRepeat,
  relink: siblingConcept,
  respan: boundary,
} satisfies Record<string, (site: Site) => Mention[] | undefined>;

/** Named after the correction that undoes the slip. */
type Kind = keyof typeof SLIPS;

function missedRepeat({ document: { text = '', mentions }, mention }: Site) {
  const words = quote(text, mention.spans);
  const isEarlier = ({ spans }: Mention) =>
    spans[0].start < mention.spans[0].start && quote(text, spans) === words;
  return mentions.some(isEarlier) ? [] : undefined;
}

function siblingConcept({ mention, knowledgeBase, pick }: Site) {
  const ids = linkedIds(mention);
  const own = ids.length === 1 ? knowledgeBase.indexOf(ids[0]) : undefined;
  const { graph } = knowledgeBase;
  const parents = own === undefined ? [] : graph.parentsOf(own);
  const sibling = pick(
    parents.flatMap((one) => graph.childrenOf(one)).filter((one) => one !== own),
  );
  return sibling === undefined
    ? undefined
    : [{ ...mention, link: linkTo(knowledgeBase.readConcept(sibling).id) }];
}

/** How far from a mention its neighbouring words are looked for. */
const REACH = 40;

/** Takes in the word before or after, or drops the first or last. */
function boundary({ document: { text = '' }, mention, pick }: Site) {
  const span = extent(mention.spans);
  const words = wordsOf(
    text,
    Math.max(0, span.start - REACH),
    Math.min(text.length, span.end + REACH),
  );
  const inside = words.filter((word) => overlaps(word, span));
  const rivals = [
    { ...span, start: words.findLast(({ end }) => end === span.start - 1)?.start },
    { ...span, end: words.find(({ start }) => start === span.end + 1)?.end },
    { ...span, start: inside.at(1)?.start },
    { ...span, end: inside.at(-2)?.end },
  ];
  const chosen = pick(rivals.filter((one): one is Span => !Object.values(one).includes(undefined)));
  return chosen && mention.spans.length === 1 ? [{ ...mention, spans: [chosen] }] : undefined;
}

/** Spoils one mention in fifty, with each kind of slip in turn. */
export function plantSlips(original: Document[], knowledgeBase: KnowledgeBase, seed: number) {
  const random = seededRandom(seed);
  const pick: Site['pick'] = (items) => items.at(Math.floor(random() * items.length));
  const shuffled = original
    .flatMap((document) =>
      document.mentions.map((mention) => ({ document, mention, order: random() })),
    )
    .sort((a, b) => a.order - b.order);
  const kinds = Object.keys(SLIPS) as Kind[];
  const replaced = new Map<Mention, Mention[]>();
  const planted: { kind: Kind; documentId: string; span: Span }[] = [];
  for (const { document, mention } of shuffled) {
    const kind = kinds[planted.length % kinds.length];
    const isEnough = planted.length >= Math.round(shuffled.length * SHARE);
    const spoilt = isEnough ? undefined : SLIPS[kind]({ document, mention, knowledgeBase, pick });
    if (spoilt) {
      replaced.set(mention, spoilt);
      planted.push({ kind, documentId: document.id, span: extent(mention.spans) });
    }
  }
  const documents = original.map((document) => ({
    ...document,
    mentions: document.mentions.flatMap((mention) => replaced.get(mention) ?? mention),
  }));
  const byDocument = groupBy(planted, ({ documentId }) => documentId);
  const slipAt = ({ documentId, spans }: GoldSuspect) =>
    byDocument.get(documentId)?.find(({ span }) => overlaps(span, extent(spans)));
  return { documents, planted, slipAt };
}

export async function findPlanted(
  original: Document[],
  knowledgeBase: KnowledgeBase,
  seed: number,
) {
  const { documents, planted, slipAt } = plantSlips(original, knowledgeBase, seed);
  const gold = await collectCorpus('gold', documents);
  const distinctSlips = (some: GoldSuspect[]) =>
    new Set(some.flatMap((one) => slipAt(one) ?? [])).size;
  const { suspects } = explainCorpora(gold, [], { knowledgeBase });
  const top = suspects.slice(0, TOP);
  return {
    planted: planted.length,
    inTop: distinctSlips(top),
    rightFix: distinctSlips(top.filter((one) => slipAt(one)?.kind === one.correction.kind)),
    inTopRows: distinctSlips(
      groupSuspects(suspects)
        .slice(0, TOP)
        .map(([first]) => first),
    ),
    withoutKnowledgeBase: distinctSlips(explainCorpora(gold, []).suspects.slice(0, TOP)),
    suspects: suspects.length,
    found: distinctSlips(suspects),
  };
}
