import type { ScoringChoices } from '../../evaluate/choices';
import type { Evaluation, Notice } from '../../evaluate/report';
import { counted } from '../../util/strings';
import { optionsFor } from '../options';
import { isOffline, once, rerun, send } from './host';

/** At most this many class buttons are shown. The header's class menu has the rest. */
const CLASS_BUTTONS = 3;

export function Notices({ notices }: { notices: Notice[] }) {
  return (
    <>
      {notices.map(({ severity, message, remedy }) => (
        <div key={message} class={`notice ${severity}`} role="note">
          <span>
            <strong>{severity === 'warning' ? 'Warning' : 'Note'}</strong> {message}
          </span>
          {remedyButtons(isOffline ? undefined : remedy).map(({ label, change }) => (
            <button key={label} onClick={once(() => rerun(change))}>
              {label}
            </button>
          ))}
        </div>
      ))}
    </>
  );
}

function remedyButtons(remedy: Notice['remedy']): { label: string; change: ScoringChoices }[] {
  switch (remedy?.kind) {
    case 'ignorePrefixes':
      return [{ label: 'Ignore Prefixes', change: optionsFor('ignorePrefixes') }];
    case 'unreviewed':
      return [{ label: 'Score Suggestions as Gold', change: { unreviewed: true } }];
    case 'inBranches':
      return [{ label: 'Score Only These Branches', change: { inBranches: true } }];
    case 'goldDocuments':
      return [{ label: "Score Only the Gold's Documents", change: { documents: 'gold' } }];
    case 'className':
      return remedy.classNames
        .slice(0, CLASS_BUTTONS)
        .map((className) => ({ label: `Score Only ${className}`, change: { className } }));
    case undefined:
      return [];
  }
}

export function Problems({ evaluation, run }: { evaluation: Evaluation; run: number }) {
  const { problems, problemCount } = evaluation;
  if (problemCount === 0) {
    return null;
  }
  const hasSkipped = problems.some(({ severity }) => severity === 'error');
  return (
    <details class={`notice ${hasSkipped ? 'error' : 'info'}`}>
      <summary>
        <strong>{counted(problemCount, 'problem')} in the files.</strong>{' '}
        {hasSkipped
          ? "The scores leave out what was skipped, but a system's mention on other words is extra."
          : 'Nothing was skipped.'}
      </summary>
      <ul tabIndex={0}>
        {problems.map(({ severity, file, line, message }, problem) => (
          <li key={problem}>
            {isOffline ? (
              <code>{placeName(file, line)}</code>
            ) : (
              <button
                class="link"
                title={file}
                onClick={() => send({ type: 'openProblem', run, problem })}
              >
                {placeName(file, line)}
              </button>
            )}{' '}
            {severity === 'error' && <strong>Skipped: </strong>}
            {message}
          </li>
        ))}
        {problemCount > problems.length && (
          <li class="muted">and {counted(problemCount - problems.length, 'more', 'more')}</li>
        )}
      </ul>
    </details>
  );
}

function placeName(file: string, line: number | undefined): string {
  const name = file.replace(/^.*[\\/]/, '');
  return line === undefined ? name : `${name}:${line}`;
}
