/** A table that a device's owners keep, whose header does not say what its columns hold. */
export interface KnownTable {
  /** With their units. */
  headers: string[];
  /** The column that may hold a name in place of a number, and the number of each name. */
  status?: { header: string; numberOf(name: string): number };
}

export type RecogniseTable = (names: readonly string[]) => KnownTable | null;
