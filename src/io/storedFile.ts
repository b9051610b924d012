/** A cell of a spreadsheet that no longer holds what was typed into it. */
export interface CellFault {
  /** Counted from 1. */
  row: number;
  /** Counted from 0. */
  column: number;
  kind: 'date' | 'rounded' | 'error' | 'uncalculated';
  message: string;
}

/** A file on disk, a file in an archive, or a sheet of a workbook. */
export interface StoredFile {
  size: number;
  /** The bytes that it takes up on disk. They limit what it may unpack to. */
  packedSize: number;
  /** Its bytes are tab-separated text in UTF-8. */
  isSheet?: boolean;
  /** It is not listed with the files of its archive, but can be named. */
  isHidden?: boolean;
  /** Reads it from the start. A fault is passed on before the bytes of its row. */
  bytes(onFault?: (fault: CellFault) => void): AsyncIterable<Buffer>;
}
