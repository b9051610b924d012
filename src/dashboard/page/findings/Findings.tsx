import './findings.css';
import { errorKeyOfCase } from '../../../evaluate/findings/errorKey';
import { FIGURES, type Finding, type FindingAction } from '../../../evaluate/findings/types';
import { counted, shorten } from '../../../util/strings';
import { hasFault, positionsOf } from '../../filters';
import { formatChange, formatCount, formatScore } from '../../wording';
import { useBoard } from '../board';
import { useFirst } from '../hooks';
import { isOffline, once, rerun, send } from '../host';

const SHOWN_AT_FIRST = 5;

/** Lists the chosen system's findings, each with the F1 that fixing it would give. */
export function Findings() {
  const { system, cases, names, view, limitation } = useBoard();
  const { findings } = system;
  const [shown, more] = useFirst(findings ?? [], SHOWN_AT_FIRST);
  if (!cases.some(hasFault)) {
    return null;
  }
  return (
    <section class="card findings" aria-label="What to fix first">
      <h2>
        What to fix first{names.length > 1 && <span class="muted"> in {names[view.system]}</span>}
      </h2>
      {shown.length > 0 && (
        <p class="muted">
          The {FIGURES[shown[0].measure]} is {formatScore(system.measures[shown[0].measure].fscore)}
          . Each figure is for that fix alone. Click a finding for its errors.
        </p>
      )}
      {findings === undefined && (
        <p class="muted">{limitation ?? 'Looking for what the errors have in common…'}</p>
      )}
      {findings?.length === 0 && (
        <p class="muted">The errors have nothing in common that chance would not explain.</p>
      )}
      <ol>
        {shown.map((finding) => (
          <Entry key={finding.kind} finding={finding} />
        ))}
      </ol>
      {more}
    </section>
  );
}

function Entry({ finding }: { finding: Finding }) {
  const { system, cases, showCases } = useBoard();
  const { summary, count, fscoreIfFixed, measure, examples, advice, action } = finding;
  const show = () => {
    const keys = new Set(finding.errors);
    showCases(
      shorten(summary),
      positionsOf(cases, (item) => hasFault(item) && keys.has(errorKeyOfCase(item))),
    );
  };
  const gain = Math.max(0, fscoreIfFixed - system.measures[measure].fscore);
  return (
    <li>
      <div class="if-fixed" title={`The ${FIGURES[measure]} if this alone were fixed`}>
        <strong>{formatChange(gain)}</strong>
        <span class="muted">F1 {formatScore(fscoreIfFixed)}</span>
      </div>
      <div class="finding">
        <button class="link" title={`Show ${counted(count, 'error')}`} onClick={once(show)}>
          {summary}
        </button>
        <p class="muted">
          {examples.map(({ text, count: times }, index) => (
            <span key={index}>
              {index > 0 && ' · '}
              <bdi>{text}</bdi>
              {times > 1 && `\u00a0×${formatCount(times)}`}
            </span>
          ))}
        </p>
        <p class="advice">
          {advice} {action && <Action action={action} kind={finding.kind} />}
        </p>
      </div>
    </li>
  );
}

function Action({ action, kind }: { action: FindingAction; kind: string }) {
  const { run, view, canCurate, change } = useBoard();
  const button = (label: string, act: () => void, title?: string) => (
    <button class="secondary" title={title} onClick={once(act)}>
      {label}
    </button>
  );
  const curating = (label: string, words: string[]) => {
    const title = `In the project's vocabulary: ${words.join(', ')}`;
    const act = () => send({ type: 'fixFinding', run, system: view.system, finding: kind });
    return canCurate ? button(label, act, title) : null;
  };
  switch (action.kind) {
    case 'showSuspects':
      return button('Show the suspects', () => change({ tab: 'Suspects', filters: {} }));
    case 'rescore':
      return isOffline ? null : button(action.label, () => rerun(action.options));
    case 'addSynonyms':
      return curating(
        `Add ${counted(action.synonyms.length, 'synonym')}`,
        action.synonyms.map(({ text }) => text),
      );
    case 'blockTerms':
      return curating(`Block ${counted(action.terms.length, 'term')}`, action.terms);
  }
}
