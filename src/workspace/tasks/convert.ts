// Import and Export as a job: annotations from any format into another.
import { writableFormatNamed } from '../../formats/registry';
import { InputError } from '../../util/problems';
import { counted } from '../../util/strings';
import { needsTexts, writeCountingLosses, type Destination } from '../corpus/exportCorpus';
import { ExportedProject } from '../release/project';
import { writeRelease } from '../release/release';
import type { PartSizes } from '../release/split';
import type { JobContext } from '../../util/jobContext';
import { ConvertedDocuments, type Conversion } from './conversionInput';
import { FilesExistError } from '../../io/stagedFolder';
import { OpenDisagreementsError, type Remark } from './undecided';
import { hasFileForEach } from '../../formats/format';

export interface ConvertRequest extends Conversion, Omit<Destination, 'format'> {
  sidecarsOnly?: boolean;
}

const PROGRESS_STEP = 100;

export interface Converted {
  documents: number;
  /** A rejection says that there is no mention, and is not counted. */
  mentions: number;
  /** Documents that were left out because they have no text. */
  withoutText: number;
  /** The first document's id. */
  firstId?: string;
  /** Files that would have been replaced. If there are any, nothing was written. */
  existing: string[];
  /**
   * Open disagreements that the user has not chosen to leave out. With any, nothing was written.
   */
  openDisagreements: number;
  remarks: Remark[];
  /** The number of documents in each part of a split. */
  sizes?: PartSizes;
  formatTitle: string;
  /** What the format cannot hold, such as "notes", and how often it was left out. */
  losses: [what: string, count: number][];
}

export async function convertFiles(
  request: ConvertRequest,
  context: JobContext,
): Promise<Converted> {
  const named = writableFormatNamed(request.to);
  if (!named) {
    throw new Error(`"${request.to}" is not a format that can be written`);
  }
  const { inputs, texts = [], spared = [], split } = request;
  const project = new ExportedProject(request, context);
  const format = await project.adapt(named);
  const destination = { ...request, format, spared: [...inputs, ...texts, ...spared] };
  const isFolder = split ? hasFileForEach(format) : request.isFolder;
  const { report } = context;
  const result: Converted = {
    documents: 0,
    mentions: 0,
    withoutText: 0,
    existing: [],
    openDisagreements: 0,
    remarks: [],
    formatTitle: format.title,
    losses: [],
  };
  const documents = new ConvertedDocuments(request, { report, sidecarsOnly: request.sidecarsOnly });
  async function* counting() {
    for await (const document of documents) {
      if (document.text === undefined && needsTexts({ ...destination, isFolder })) {
        result.withoutText++;
      } else {
        result.firstId ??= document.id;
        result.documents++;
        result.mentions += document.mentions.filter(({ status }) => status !== 'REJECTED').length;
      }
      if (result.documents % PROGRESS_STEP === 0) {
        context.progress(counted(result.documents, 'document'));
      }
      yield document;
    }
  }
  try {
    const remarks = () => documents.remarks().map(({ message }) => message);
    const { losses, sizes } = split
      ? await writeRelease(counting(), destination, { inputs, split, project, remarks }, report)
      : { losses: await writeCountingLosses(counting(), destination, report), sizes: undefined };
    result.sizes = sizes;
    result.losses = [...losses.counts];
    result.remarks = documents.remarks();
  } catch (error) {
    if (error instanceof FilesExistError) {
      result.existing = error.files;
    } else if (error instanceof OpenDisagreementsError) {
      result.openDisagreements = error.count;
    } else if (!(error instanceof InputError && lacksAllTexts(result, request))) {
      throw error;
    }
  }
  return result;
}

/** The caller then asks the user for the texts, which is better than an error. */
function lacksAllTexts({ documents, withoutText }: Converted, { texts }: Conversion): boolean {
  return documents === 0 && withoutText > 0 && !texts;
}
