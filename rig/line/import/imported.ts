/** A file of another format, as one of our own. */
export interface Imported<Document> {
  document: Document;
  /** What was left out, and what had to be assumed. */
  notes: string[];
  /** The line of the file from which the element at this path of the document came. */
  lineOf?(path: readonly PropertyKey[]): number | undefined;
}

export const metres = (lengthM: number): string => `${Math.round(lengthM * 1000) / 1000} m`;
