import { CUTOFFS } from '../../../evaluate/measures/score';
import { counted } from '../../../util/strings';
import { positionsOf } from '../../filters';
import { formatScore } from '../../wording';
import { useBoard, type Board } from '../board';
import { Card, RankedRow } from './parts';

/** Lists the gold links that are not among a system's first `cutoff` candidates. */
export function showUnranked(board: Board, cutoff: number, system = board.view.system): void {
  const { cases = [] } = board.evaluation.systems[system];
  const lower = positionsOf(cases, ({ rank }) => rank === null || (rank ?? 0) > cutoff);
  const place = cutoff === 1 ? 'the first candidate' : `in the first ${cutoff} candidates`;
  board.showCases(`The gold's link is not ${place}`, lower, system);
}

export function Candidates() {
  const board = useBoard();
  const { recallAt, mrr, links, isRanked } = board.system.candidates;
  if (!isRanked) {
    return null;
  }
  return (
    <Card
      title="Candidates"
      hint={`How high the right concept is ranked, for the ${counted(links, 'gold link')} on spans that were found.`}
    >
      {CUTOFFS.map((cutoff) => (
        <RankedRow
          key={cutoff}
          share={recallAt[cutoff]}
          figure={formatScore(recallAt[cutoff])}
          title="List the links that are ranked lower, or not at all"
          onClick={() => showUnranked(board, cutoff)}
        >
          Recall at {cutoff}
        </RankedRow>
      ))}
      <RankedRow share={mrr} figure={formatScore(mrr)} onClick={() => showUnranked(board, 1)}>
        Mean reciprocal rank
      </RankedRow>
    </Card>
  );
}
