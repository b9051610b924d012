// The test for a gold that has classes and no links.
import { shorten } from '../../util/strings';
import { aboveChance, SIGNIFICANT } from './significance';
import { plainly } from './structure';
import type { Item, Test } from './survey';
import { commonest, percent } from './wording';

const classOf = (side: Item['gold']) => side?.mention.className ?? 'none';

/** Reports the commonest confusion, if its class is mistaken in that way far more than classes are. */
export const confusedClasses: Test = (survey) => {
  const wrong = survey.errors('misclassed');
  const errors = commonest(wrong, ({ gold, system }) => `${classOf(gold)}\n${classOf(system)}`).at(
    0,
  );
  if (!errors) {
    return undefined;
  }
  const [right, given] = [errors[0].gold, errors[0].system].map(classOf);
  const found = survey.targets.filter(({ fault }) => !fault || fault === 'misclassed');
  const size = found.filter(({ gold }) => classOf(gold) === right).length;
  const chance = (wrong.length - errors.length + 1) / (found.length - errors.length + 2);
  return (
    aboveChance({ hits: errors.length, size }, chance) >= SIGNIFICANT &&
    plainly(errors, (count) => ({
      kind: 'confusedClasses',
      summary: `It gives the class ${shorten(given)} to ${count} mentions of the class ${shorten(right)}: ${percent(errors.length / size)} of those that it finds.`,
      advice:
        'Give it examples that tell the two apart, and check that both sides define them alike.',
    }))
  );
};
