// Terms that lack a word which the text's subject implies: "ganglion cells" in a text on the retina.
import { isLoose } from '../../kb/concept';
import { quote } from '../../text/span';
import { sensesOfTermVariant } from '../approximate/labels';
import { sensesOfWords } from '../candidates';
import { isCovered, newDraft } from '../drafts';
import { interpretAs } from '../interpret';
import type { Draft, Resources, Work } from '../work';
import type { Place } from './place';

export function draftsOfImpliedModifiers(places: Place[], work: Work, resources: Resources) {
  const drafts: Draft[] = [];
  for (const { kind, span, evidence } of places) {
    const isOwn = kind === 'acronym' || kind === 'implied';
    if (isOwn && drafts.at(-1)?.spans[0].start !== span.start && !isCovered(work.drafts, span)) {
      const words = quote(work.text, [span]);
      const interpretation =
        kind === 'acronym'
          ? asAcronym(words, resources)
          : withSubject(words, quote(work.text, [evidence[0]]), resources);
      if (interpretation) {
        drafts.push(newDraft([{ ...span }], words, interpretation));
      }
    }
  }
  return drafts;
}

/** "ES cells" is the label "ESC" with its last word written out. */
function asAcronym(words: string, { knowledgeBase, labelSearch }: Resources) {
  const acronym = words.replace(/^([A-Z]+)\P{L}+(.).*/su, '$1$2').toUpperCase();
  const senses = sensesOfWords(knowledgeBase, acronym).filter(({ concept }) => {
    const stems = labelSearch.stemsOf(knowledgeBase.conceptAt(concept).name);
    const initials = stems.map(([first]) => first.toUpperCase()).join('');
    return initials === acronym && stems.at(-1) === labelSearch.stemsOf(words).at(-1);
  });
  const how = `The words spell out the last letter of “${acronym}”.`;
  return interpretAs('abbreviated-term', how, knowledgeBase, senses, words);
}

function withSubject(words: string, subject: string, resources: Resources) {
  const { knowledgeBase, labelSearch } = resources;
  const stems = labelSearch.stemsOf(`${subject} ${words}`);
  const senses = sensesOfTermVariant(resources, stems).filter(
    ({ text, scope }) => !isLoose(scope) && labelSearch.stemsOf(text).join() === stems.join(),
  );
  const how = `The words lack the first word of a label, and this text often has “${subject}”.`;
  return interpretAs('implied-modifier', how, knowledgeBase, senses, words);
}
