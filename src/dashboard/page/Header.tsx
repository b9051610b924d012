import { useRef, useState } from 'preact/hooks';
import { counted } from '../../util/strings';
import {
  describeOptions,
  ID_RULE_NAMES,
  ID_RULES,
  idRuleOf,
  optionsFor,
  rareOptionsOf,
  type IdRule,
} from '../options';
import { useBoard } from './board';
import { isOffline, once, rerun, send } from './host';

export function Header() {
  const { evaluation, options } = useBoard();
  const [isOpen, setOpen] = useState(false);
  const { gold, knowledgeBases, corrected } = evaluation;
  const facts = [
    `${counted(gold.mentions, 'mention')} in ${counted(gold.documents, 'document')}`,
    evaluation.systems.length === 1 && `system ${evaluation.systems[0].name}`,
    isOffline && describeOptions(options),
    knowledgeBases.length > 0 &&
      idRuleOf(options) !== 'exactIds' &&
      `ids compared through ${knowledgeBases.join(', ')}`,
  ];
  const summary = `${corrected ? 'Corrected gold' : 'Gold'}: ${facts.filter(Boolean).join(' · ')}`;
  return (
    <header class={isOpen ? 'heading open' : 'heading'}>
      <div>
        <h1 title={gold.name}>{gold.name}</h1>
        <PendingMark />
        <p class="muted" title={summary}>
          {summary}
        </p>
      </div>
      {!isOffline && (
        <>
          <button class="secondary unfold" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
            Options
          </button>
          <Controls />
        </>
      )}
    </header>
  );
}

function PendingMark() {
  const { isPending, isPartial } = useBoard();
  const title =
    'The main scores are up to date. Causes, findings, suspects, intervals and clusters will follow.';
  return isPending ? (
    <em class="pending muted" title={title}>
      {isPartial ? 'Analysing…' : 'Updating causes…'}
    </em>
  ) : null;
}

function Controls() {
  const board = useBoard();
  const { classNames } = board.evaluation;
  const options = board.activity.options ?? board.options;
  return (
    <div class="controls">
      {rareOptionsOf(options).map(({ name, label }) => (
        <button
          key={name}
          class="chip"
          aria-label={`Turn off: ${label}`}
          onClick={once(() => rerun({ [name]: undefined }))}
        >
          <span>{label}</span>×
        </button>
      ))}
      {(classNames.length > 1 || options.className !== undefined) && (
        <select
          aria-label="Class to score"
          value={options.className ?? ''}
          onChange={(event) => rerun({ className: event.currentTarget.value || undefined })}
        >
          <option value="">Score all classes</option>
          {classNames.map((name) => (
            <option key={name} value={name}>
              Score {name}
            </option>
          ))}
        </select>
      )}
      <select
        aria-label="How ids are compared"
        title="In any spelling, D1 is MESH:D1 if no other prefix can be meant. Without prefixes, OMIM:1 is MESH:1 too."
        value={idRuleOf(options)}
        disabled={options.literal}
        onChange={(event) => rerun(optionsFor(event.currentTarget.value as IdRule))}
      >
        {ID_RULE_NAMES.map((rule) => (
          <option key={rule} value={rule}>
            {ID_RULES[rule]}
          </option>
        ))}
      </select>
      <button class="secondary" title="Read the same files again" onClick={() => rerun()}>
        Run Again
      </button>
      <ExportMenu />
      <button onClick={once(() => send({ type: 'chooseFiles' }))}>Evaluate…</button>
    </div>
  );
}

const EXPORTS = [
  ['html', 'Dashboard as HTML…'],
  ['errors', 'Error Report…'],
  ['correctedGold', 'Corrected Gold…'],
] as const;

function ExportMenu() {
  const { run, view } = useBoard();
  const menu = useRef<HTMLDivElement>(null);
  return (
    <>
      <button
        class="secondary"
        popovertarget="exports"
        onClick={(event) => {
          const { bottom, left } = event.currentTarget.getBoundingClientRect();
          menu.current?.style.setProperty('--top', `${bottom + 2}px`);
          menu.current?.style.setProperty('--left', `${left}px`);
        }}
      >
        Export
      </button>
      <div id="exports" class="menu" popover="auto" ref={menu}>
        {EXPORTS.map(([what, title]) => (
          <button
            key={what}
            onClick={() => {
              menu.current?.hidePopover();
              send({ type: 'export', run, system: view.system, what });
            }}
          >
            {title}
          </button>
        ))}
      </div>
    </>
  );
}
