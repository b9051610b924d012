import type { Evaluation, Notice } from '../../evaluate/report';
import { counted } from '../../text/strings';
import type { DashboardOptions } from '../protocol';
import { isOffline, send } from './host';

/** Beyond this, the class menu in the header serves better than a row of buttons. */
const CLASS_BUTTONS = 3;

export function Notices({ notices, options }: { notices: Notice[]; options: DashboardOptions }) {
  return (
    <>
      {notices.map(({ severity, message, remedy }) => (
        <div key={message} class={`notice ${severity}`} role="note">
          <span>
            <strong>{severity === 'warning' ? 'Warning' : 'Note'}</strong> {message}
          </span>
          {remedyButtons(isOffline ? undefined : remedy).map(({ label, change }) => (
            <button
              key={label}
              onClick={() => send({ type: 'rerun', options: { ...options, ...change } })}
            >
              {label}
            </button>
          ))}
        </div>
      ))}
    </>
  );
}

function remedyButtons(remedy: Notice['remedy']): { label: string; change: DashboardOptions }[] {
  if (remedy?.kind === 'ignorePrefixes') {
    return [{ label: 'Ignore Prefixes', change: { ignorePrefixes: true } }];
  }
  return (remedy?.kind === 'className' ? remedy.classNames : [])
    .slice(0, CLASS_BUTTONS)
    .map((className) => ({ label: `Score Only ${className}`, change: { className } }));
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
        {hasSkipped ? 'The scores leave out what was skipped.' : 'Nothing was skipped.'}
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
