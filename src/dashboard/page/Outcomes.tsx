import { type Outcome, OUTCOMES, type SystemReport } from '../../evaluate/report';

export const OUTCOME_HINTS: Record<Outcome, string> = {
  'correct link': 'Both sides link the span to the same concept',
  'correct nil': 'Neither side links the span to a concept',
  'wrong-link': 'The span is right, but the concept is not',
  'link-as-nil': 'The gold has a concept, and the system has none',
  'nil-as-link': 'The gold has no concept, and the system has one',
  missing: 'Only the gold has this span',
  extra: 'Only the system has this span',
};

interface Props {
  system: SystemReport;
  chosen: Outcome[];
  onChange: (chosen: Outcome[]) => void;
}

export function Outcomes({ system: { outcomes }, chosen, onChange }: Props) {
  const toggle = (outcome: Outcome) =>
    onChange(
      chosen.includes(outcome) ? chosen.filter((other) => other !== outcome) : [...chosen, outcome],
    );
  return (
    <section>
      <div class="shares" aria-hidden="true">
        {OUTCOMES.filter((outcome) => outcomes[outcome] > 0).map((outcome) => (
          <span
            key={outcome}
            data-outcome={outcome}
            title={`${outcome}: ${outcomes[outcome]}`}
            style={{ flexGrow: outcomes[outcome] }}
            onClick={() => onChange([outcome])}
          />
        ))}
      </div>
      <div class="outcomes" role="group" aria-label="Filter by outcome">
        {OUTCOMES.map((outcome) => (
          <button
            key={outcome}
            data-outcome={outcome}
            title={OUTCOME_HINTS[outcome]}
            aria-pressed={chosen.includes(outcome)}
            onClick={() => toggle(outcome)}
          >
            <span class="count">{outcomes[outcome].toLocaleString('en')}</span>{' '}
            <span class="outcome">{outcome}</span>
          </button>
        ))}
      </div>
    </section>
  );
}
