// Tests for whole documents, or their ends, in which a system finds nothing.
import { concatMap, groupBy, sum } from '../../util/collections';
import { counted, shorten } from '../../util/strings';
import { plainly } from './structure';
import { SIGNIFICANT } from './significance';
import type { Item, Survey, Test } from './survey';

/** The gold's mentions after the system's last one in a document. */
interface Silence {
  errors: Item[];
  isWhole: boolean;
  /** Against its being a run of ordinary misses, in any of the documents. */
  evidence: number;
}

function silencesOf(survey: Survey): Silence[] {
  const documents = [...groupBy(survey.items, ({ subject }) => subject.document.id).values()];
  const tails = documents.map((items) => {
    const from = items.findLastIndex(({ system }) => system) + 1;
    return { errors: items.slice(from).filter(({ isTaken }) => !isTaken), isWhole: from === 0 };
  });
  const inTails = sum(tails.map(({ errors }) => errors.length));
  const open = survey.targets.filter(({ isTaken }) => !isTaken).length;
  const missRate = (survey.errors('missed').length - inTails + 1) / (open - inTails + 2);
  return tails
    .filter(({ errors }) => errors.length > 0)
    .map((tail) => {
      // A word that is missed once tends to be missed again, so it counts once.
      const terms = new Set(tail.errors.map(({ term }) => term)).size;
      return { ...tail, evidence: -terms * Math.log(missRate) - Math.log(documents.length) };
    });
}

export const emptyDocuments: Test = (survey) => {
  const { system, misplaced } = survey.run.sides;
  const answered = new Set(system.concat(misplaced).map(({ document }) => document.id));
  const idOf = ({ errors }: Silence) => errors[0].subject.document.id;
  const empty = silencesOf(survey).filter((one) => one.isWhole && !answered.has(idOf(one)));
  return (
    empty.some(({ evidence }) => evidence >= SIGNIFICANT) &&
    plainly(
      concatMap(empty, ({ errors }) => errors),
      (count) => ({
        kind: 'emptyDocuments',
        summary: `It has no output for ${counted(empty.length, 'document')}, ${empty.length > 1 ? 'such as' : 'namely'} ${shorten(idOf(empty[0]))}, and so misses ${count} mentions.`,
        advice: 'Check that it ran on every document, and that both sides name them alike.',
      }),
    )
  );
};

export const truncatedDocuments: Test = (survey) => {
  const tails = survey.hasSpans ? silencesOf(survey).filter(({ isWhole }) => !isWhole) : [];
  const cut = tails.filter(({ evidence }) => evidence > 0);
  return (
    cut.some(({ evidence }) => evidence >= SIGNIFICANT) &&
    plainly(
      concatMap(cut, ({ errors }) => errors),
      (count) => ({
        kind: 'truncated',
        summary: `It stops before the end of ${counted(cut.length, 'document')}, and misses the last ${count} mentions there.`,
        advice: 'Its input may be cut at a maximum length. Give it long texts in parts.',
      }),
    )
  );
};
