import type { Detail } from './evaluate';
import { clustersAsJson, errorSlices } from './errorSlices';
import type { Evaluation, SystemReport } from './report';

/** What `referent evaluate --json` prints and the Evaluate command returns. Scripts depend on it. */
export type ReportJson = ReturnType<typeof toJson>;

export function reportJson(report: Evaluation): ReportJson {
  // The round trip removes undefined keys, so the result equals what a script would parse.
  return JSON.parse(JSON.stringify(toJson(report))) as ReportJson;
}

function toJson({
  gold,
  systems,
  resampling,
  comparisons,
  suspects,
  notices,
  corrected,
  skipped,
}: Evaluation) {
  return {
    gold,
    systems: systems.map(systemJson),
    resampling,
    comparisons,
    suspects,
    corrected,
    skipped,
    notices: notices.map(({ severity, message }) => ({ severity, message })),
  };
}

function systemJson(system: SystemReport) {
  const { cases, clusters, mentionRows } = system;
  return {
    name: system.name,
    documents: system.documents,
    mentions: system.mentions,
    unjudgedDocuments: system.unjudgedDocuments,
    measures: system.measures,
    outcomes: system.outcomes,
    candidates: system.candidates,
    findings: system.findings?.map((finding) => ({ ...finding, errors: undefined })),
    classesOnly: system.classesOnly,
    classes: system.classes,
    attributes: system.attributes,
    byType: system.byType,
    byDocument: system.byDocument,
    intervals: system.intervals,
    curve: system.curve,
    bestThreshold: system.bestThreshold,
    causes: system.causes,
    elevant: system.elevant,
    errors: cases?.filter(({ cause }) => cause),
    clusters: clusters && clustersAsJson(clusters),
    gatherings: mentionRows && errorSlices(mentionRows),
  };
}

/** Returns the evaluation without the optional details that are not listed. */
export function keepDetails(evaluation: Evaluation, details: readonly Detail[]): Evaluation {
  const kept = <Value>(detail: Detail, value: Value) =>
    details.includes(detail) ? value : undefined;
  const systems = evaluation.systems.map((system) => ({
    ...system,
    findings: kept('findings', system.findings),
    byType: kept('byType', system.byType),
    byDocument: kept('byDocument', system.byDocument),
    intervals: kept('intervals', system.intervals),
    curve: kept('curve', system.curve),
    bestThreshold: kept('curve', system.bestThreshold),
    cases: kept('causes', system.cases),
    causes: kept('causes', system.causes),
    elevant: kept('causes', system.elevant),
    clusters: kept('clusters', system.clusters),
    mentionRows: kept('clusters', system.mentionRows),
  }));
  const { resampling, comparisons, suspects } = evaluation;
  return {
    ...evaluation,
    systems,
    notices: evaluation.notices.filter(({ about }) => !about || details.includes(about)),
    resampling: kept('intervals', resampling) ?? kept('significance', resampling),
    comparisons: kept('significance', comparisons),
    suspects: kept('causes', suspects),
  };
}
