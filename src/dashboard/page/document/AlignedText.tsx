import { Fragment } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { Answer, Case } from '../../../evaluate/causes/types';
import { overlaps, type Span } from '../../../text/span';
import { caseTest, hasFault } from '../../filters';
import { marksByLine, stack, wrapLines } from '../../lines';
import { describeAnswer, outcomeName } from '../../wording';
import { chooseSystem, useBoard } from '../board';
import { useSavedScroll, useSize } from '../hooks';
import { textMeasurer } from '../textWidth';

/** In pixels: the maximum width of the name column, and the padding around a line. */
const NAME_WIDTH = 110;
const PADDING = 44;
/** Must match `.words` in document.css. */
const FONT_SIZE = 14;

interface Mark extends Span {
  item: Case;
  /** Absent if the mark shows a gold span that the system missed. */
  answer?: Answer;
  /** Lane 0 is the gold, and the systems follow. */
  lane: number;
  passes: boolean;
}

interface Props {
  documentId: string;
  text: string;
  /** The stretch of the text to show. */
  part: Span;
}

/**
 * Shows the text line by line, with a lane of marks under each line for the gold and each system.
 */
export function AlignedText({ documentId, text, part }: Props) {
  const { evaluation, view, names } = useBoard();
  const box = useSavedScroll(`document ${documentId} ${part.start}`);
  const { width } = useSize(box);
  const nameWidth = names.length > 1 ? Math.min(NAME_WIDTH, width / 5) : NAME_WIDTH / 2;
  const lines = useMemo(
    () =>
      wrapLines(
        text.slice(part.start, part.end),
        width - nameWidth - PADDING,
        textMeasurer(FONT_SIZE),
      ).map(({ start, end }) => ({ start: start + part.start, end: end + part.start })),
    [text, part.start, width, nameWidth],
  );
  const marks = useMemo(() => {
    const passes = caseTest(view.filters);
    const isInPart = ({ context: { start, mention } }: Case) =>
      overlaps(part, { start, end: start + mention.length });
    const lanes = [view.system, ...evaluation.systems.keys()].flatMap((system, lane) =>
      (evaluation.systems[system].cases ?? [])
        .filter((item) => item.documentId === documentId && isInPart(item))
        .flatMap((item) => marksOf(item, lane, passes(item))),
    );
    return marksByLine(lines, lanes);
  }, [evaluation, view.system, view.filters, documentId, lines]);
  useEffect(() => {
    box.current?.querySelector('[aria-pressed="true"]')?.scrollIntoView({ block: 'nearest' });
  }, [view.marked, lines]);
  return (
    <div class="aligned" ref={box} tabIndex={0} role="group" aria-label={`Text of ${documentId}`}>
      {lines.map((line, index) => (
        <Line key={line.start} text={text} line={line} marks={marks[index]} nameWidth={nameWidth} />
      ))}
    </div>
  );
}

function marksOf(item: Case, lane: number, passes: boolean): Mark[] {
  const answer = lane === 0 ? item.gold : item.system;
  const spans = (item.unlocated ? item.gold : (answer ?? item.gold))?.spans ?? [];
  return spans.map(({ start, end }) => ({ start, end, item, answer, lane, passes }));
}

interface LineProps {
  text: string;
  line: Span;
  marks: Mark[];
  nameWidth: number;
}

/** One line as a CSS grid with a column boundary at every mark edge, so marks align in any font. */
function Line({ text, line, marks, nameWidth }: LineProps) {
  const { names, view } = useBoard();
  const offsets = [line, ...marks].flatMap(({ start, end }) => [start, end]);
  const edges = [...new Set(offsets)].sort((a, b) => a - b);
  const columnOf = (offset: number) => edges.indexOf(offset) + 2;
  const laneNames = ['Gold', ...(names.length > 1 ? names : ['System'])];
  const rows = laneNames.flatMap((name, lane) =>
    stack(marks.filter((mark) => mark.lane === lane)).map((row, depth) => ({
      name,
      lane,
      row,
      depth,
    })),
  );
  const chosen = marks.filter(({ item }) => item.id === view.marked);
  return (
    <div
      class="line"
      style={{ gridTemplateColumns: `${nameWidth}px repeat(${edges.length - 1}, max-content)` }}
    >
      {edges.slice(1).map((end, index) => {
        const start = edges[index];
        const isChosen = chosen.some((mark) => overlaps(mark, { start, end }));
        return (
          <span
            key={start}
            class={isChosen ? 'words chosen' : 'words'}
            style={{ gridColumn: columnOf(start) }}
          >
            {text.slice(start, end).replace(/\s/g, ' ')}
          </span>
        );
      })}
      {rows.map(({ name, lane, row, depth }, index) => (
        <Fragment key={index}>
          {depth === 0 && (
            <span
              class={names.length > 1 && lane === view.system + 1 ? 'lane current' : 'lane'}
              title={name}
              style={{ gridRow: index + 2 }}
            >
              {name}
            </span>
          )}
          {row.map((mark) => (
            <MarkButton
              key={mark.start}
              mark={mark}
              name={name}
              area={`${index + 2} / ${columnOf(mark.start)} / auto / ${columnOf(mark.end)}`}
            />
          ))}
        </Fragment>
      ))}
    </div>
  );
}

function MarkButton({ mark, name, area }: { mark: Mark; name: string; area: string }) {
  const board = useBoard();
  const { item, answer, lane, passes } = mark;
  const system = lane === 0 ? board.view.system : lane - 1;
  const isWrong = lane > 0 && hasFault(item);
  const isQuiet = !passes || (lane > 0 && !isWrong);
  const words = (answer ?? item.gold)?.words ?? '';
  const outcome = lane > 0 ? `, ${outcomeName(item.outcome, board.system)}` : '';
  const label = `${name}: “${words}”, ${describeAnswer(answer)}${outcome}`;
  const concepts = answer?.concepts.map((concept) => concept.name ?? concept.id).join(' + ');
  const classes = ['span', isQuiet && 'quiet', !passes && 'filtered', !answer && 'lacking'];
  return (
    <button
      class={classes.filter(Boolean).join(' ')}
      data-outcome={lane > 0 ? item.outcome : undefined}
      style={{ gridArea: area }}
      title={label}
      aria-label={label}
      tabIndex={isWrong && passes ? 0 : -1}
      aria-pressed={item.id === board.view.marked && system === board.view.system}
      onClick={() => chooseSystem(board, system, { marked: item.id, documentId: item.documentId })}
    >
      {answer && !isQuiet && (concepts || describeAnswer(answer))}
    </button>
  );
}
