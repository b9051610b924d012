import { clustersAsJson, errorGatherings } from './gatherings';
import type { Report, SystemReport } from './report';

/** What `referent evaluate --json` prints and the Evaluate command returns. Scripts depend on it. */
export type ReportJson = ReturnType<typeof toJson>;

export function reportJson(report: Report): ReportJson {
  // Without the keys that are undefined, as a script that parses it would see it.
  return JSON.parse(JSON.stringify(toJson(report))) as ReportJson;
}

function toJson({ gold, systems, resampling, comparisons, suspects, notices }: Report) {
  return {
    gold,
    systems: systems.map(systemJson),
    resampling,
    comparisons,
    suspects,
    notices: notices.map(({ severity, message }) => ({ severity, message })),
  };
}

function systemJson(system: SystemReport) {
  const { name, documents, mentions, measures, outcomes, byType, byDocument, intervals, curve } =
    system;
  const { causes, elevant, cases, clusters, mentionRows } = system;
  return {
    ...{
      name,
      documents,
      mentions,
      measures,
      outcomes,
      byType,
      byDocument,
      intervals,
      curve,
      causes,
      elevant,
    },
    errors: cases?.filter(({ cause }) => cause),
    clusters: clusters && clustersAsJson(clusters),
    gatherings: mentionRows && errorGatherings(mentionRows),
  };
}

/** The scores and outcomes alone. */
export function withoutDetails({ gold, classNames, systems, notices }: Report): Report {
  const plain = systems.map(({ name, documents, mentions, measures, outcomes }) => {
    return { name, documents, mentions, measures, outcomes };
  });
  return { gold, classNames, systems: plain, notices };
}
