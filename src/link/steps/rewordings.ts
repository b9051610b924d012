import { spansKey } from '../../text/span';
import { sensesOfWords } from '../candidates';
import { interpret } from '../interpret';
import { sensesWithStems } from '../lookalikes/labels';
import { isJoined, tokensOf } from '../tokens';
import type { Resources, Step } from '../work';

const MAX_STEMS = 7;
/** Only a word that nearly always stands for another is tried in its place. */
const MIN_SURENESS = 0.3;

/** Finds labels whose words are in another order or form: "calcified falx" for "Falx calcification". */
export const findRewordings: Step = (work, resources) => {
  if (work.hasGivenSpans) {
    return;
  }
  const tokens = tokensOf(work);
  const taken = new Set(work.drafts.map(({ spans }) => spansKey(spans)));
  const isKnown = (stem: string) => resources.labelSearch.frequencyOf(stem).anywhere > 0;
  tokens.forEach((first, from) => {
    const bag: string[] = [];
    for (
      let to = from;
      first.stem !== '' && bag.length < MAX_STEMS && (to === from || isJoined(tokens[to]));
      to++
    ) {
      const { stem, end } = tokens[to];
      if (stem === '') {
        continue;
      }
      if (!isKnown(stem) || bag.includes(stem)) {
        break;
      }
      bag.push(stem);
      const spans = [{ start: first.start, end }];
      const senses =
        bag.length > 1 && !taken.has(spansKey(spans)) ? sensesOfRewording(resources, bag) : [];
      const words = work.text.slice(first.start, end);
      // On the very words of a label, the matcher has had its say.
      if (senses.length > 0 && sensesOfWords(resources.knowledgeBase, words).length === 0) {
        const { provenance, ...reading } = interpret(resources.knowledgeBase, senses, words);
        const reason = `The words are a label in another order or form. ${provenance?.reason ?? ''}`;
        work.drafts.push({
          spans,
          words,
          ...reading,
          provenance: { ...provenance, matcher: 'rewording', reason },
        });
      }
    }
  });
};

/** The labels with these stems, or else with one of them swapped for its usual substitute. */
export function sensesOfRewording(resources: Resources, bag: readonly string[]) {
  const direct = sensesWithStems(resources, bag);
  if (direct.length > 0 || bag.length < 2) {
    return direct;
  }
  const { substitutes } = resources.labelSearch.index;
  return bag.flatMap((stem, index) =>
    (substitutes.get(stem) ?? [])
      .filter(([, sureness]) => sureness >= MIN_SURENESS)
      .flatMap(([other]) => sensesWithStems(resources, bag.with(index, other))),
  );
}
