// Scores that follow each fix at once: the tagging measures, the outcomes and the list of cases.
// Everything that needs the whole corpus, such as clusters and causes, is left to `evaluate`.
import { inTextOrder } from '../caseOrder';
import { withImplied } from '../choices';
import { documentsOf, type Corpus } from '../corpus';
import { correctionKey } from '../correctionKeys';
import { checkCorpora, goldClassNames, type EvaluationOptions } from '../evaluate';
import { listsDocuments } from '../judged';
import type { Report, SystemReport } from '../report';
import { candidateScores } from '../statistics/candidates';
import { differingRegions, indexOfIds } from './changedRegions';
import { applied, correctedExcerpt, indexDocument, widened, type GoldVersion } from './excerpts';
import { LiveSystem } from './liveSystem';
import type { ScoreUpdate } from './update';

/** A document with more mentions takes a noticeable time to index. */
const LONG_DOCUMENT = 1000;

export class LiveScores {
  private readonly live: LiveSystem[];
  private readonly classNames: string[];
  /** How many of the gold's edits have taken effect. */
  private editCount: number;

  /** The first report will list about `errorLimit` errors of each system. */
  constructor(
    private version: GoldVersion,
    private readonly systems: Corpus[],
    { errorLimit, ...given }: EvaluationOptions & { errorLimit: number },
  ) {
    const { corpus: corrected, corrections } = applied(version.original, version.corrections);
    checkCorpora(corrected, systems, given);
    // An excerpt cannot tell whether the gold has texts.
    const { documents = listsDocuments(corrected) ? 'gold' : 'all' } = withImplied(given);
    const options = { ...withImplied(given), documents };
    const gold = { ...version, corrected, errorLimit };
    this.live = systems.map((system) => new LiveSystem(system, gold, options));
    this.classNames = goldClassNames(corrected, options);
    this.editCount = corrections.filter(({ action }) => action === 'edit').length;
  }

  get gold(): GoldVersion {
    return this.version;
  }

  get correctionCount(): number {
    const declared = this.version.corrections.filter(({ action }) => action === 'sameIds');
    return this.editCount + new Set(declared.map(correctionKey)).size;
  }

  /** The scores and the first errors. Call it before any update. */
  firstReport(): Report {
    const [{ first, totals }] = this.live;
    const { name, documents } = this.version.original;
    const unjudgedDocuments = first.unjudged.inGold.length;
    return {
      gold: {
        name,
        documents: documents.size - unjudgedDocuments,
        mentions: totals.goldMentions,
        unjudgedDocuments,
        unsure: first.leftOut.unsure,
        unreviewed: first.leftOut.suggestions,
      },
      classNames: this.classNames,
      systems: this.live.map((live, index) => firstReportOn(live, this.systems[index])),
      notices: [],
    };
  }

  /** Does now what the first update would otherwise have to, and the first scores need not wait for. */
  prepareForUpdates(): void {
    this.live.forEach((live) => live.prepareForUpdates());
    const corpora = [this.version.original, ...this.systems];
    corpora.forEach(indexOfIds);
    corpora
      .flatMap(documentsOf)
      .filter(({ mentions }) => mentions.length > LONG_DOCUMENT)
      .forEach(indexDocument);
  }

  /** The new version must have the same documents and texts, and decisions if the last one had. */
  update(version: GoldVersion): ScoreUpdate {
    const versions = [this.version, version];
    const changed = differingRegions(this.version, version);
    const regions = widened(changed, versions, []);
    const [old, fresh] = versions.map((one) => correctedExcerpt(one, regions).corrections.length);
    this.editCount += fresh - old;
    this.version = version;
    const systems = this.live.map((live) => live.update(version, changed));
    const { goldMentions } = this.live[0].totals;
    return { goldMentions, correctionCount: this.correctionCount, systems };
  }
}

function firstReportOn(live: LiveSystem, { name, documents }: Corpus): SystemReport {
  const { unjudged, errors } = live.first;
  const leftOut = [...unjudged.inGold, ...unjudged.inSystem].filter((id) => documents.has(id));
  return {
    name,
    documents: documents.size - leftOut.length,
    unjudgedDocuments: leftOut.length,
    misplaced: live.first.misplaced,
    classesOnly: live.first.classesOnly || undefined,
    isDocumentLevel: live.isDocumentLevel || undefined,
    ...live.totals.scores,
    candidates: candidateScores(new Map(), []),
    cases: live.casesIn(errors).sort(inTextOrder),
  };
}
