import type { Score } from '../../evaluate/measures/score';
import type { SystemReport } from '../../evaluate/report';

const HEADLINES = [
  { title: 'Mentions', measure: 'strong_mention_match', hint: 'The span is right' },
  { title: 'Links', measure: 'strong_link_match', hint: 'The span and its concept are right' },
  { title: 'Documents', measure: 'entity_match', hint: 'The concept is in the document' },
];

interface Props {
  systems: SystemReport[];
  selected: number;
  onSelect: (index: number) => void;
}

/** One table for each headline measure, so that they can stand side by side or stack. */
export function Scores({ systems, selected, onSelect }: Props) {
  return (
    <section>
      <div class="scores">
        {HEADLINES.map(({ title, measure, hint }) => (
          <div class="card" key={measure}>
            <h2 title={hint}>
              {title} <code>{measure}</code>
            </h2>
            <table aria-label={title}>
              <thead>
                <tr>
                  <th scope="col">System</th>
                  <th scope="col">Precision</th>
                  <th scope="col">Recall</th>
                  <th scope="col">F1</th>
                </tr>
              </thead>
              <tbody>
                {systems.map(({ name, measures }, index) => (
                  <ScoreRow key={index} name={name} score={measures[measure]} />
                ))}
              </tbody>
            </table>
          </div>
        ))}
      </div>
      <div class="systems" role="group" aria-label="System to review">
        <h2>Outcomes of</h2>
        {systems.map(({ name }, index) => (
          <button key={index} aria-pressed={index === selected} onClick={() => onSelect(index)}>
            {name}
          </button>
        ))}
      </div>
    </section>
  );
}

function ScoreRow({ name, score }: { name: string; score: Score }) {
  const { ptp, fp, rtp, fn, precision, recall, fscore } = score;
  return (
    <tr>
      <th scope="row">{name}</th>
      <td title={`${ptp} of the system's ${ptp + fp}`}>{precision.toFixed(3)}</td>
      <td title={`${rtp} of the gold's ${rtp + fn}`}>{recall.toFixed(3)}</td>
      <td class="fscore">
        {fscore.toFixed(3)}
        <span class="meter">
          <span style={{ width: `${fscore * 100}%` }} />
        </span>
      </td>
    </tr>
  );
}
