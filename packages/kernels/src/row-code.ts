/** `runRows` may write up to this many columns past those that it is asked for. */
export const ROW_SLACK = 3;

/** The word that opens a butterfly. No row has this address. */
export const BUTTERFLY = 1;

/**
 * Each sum is these words: the target's address, the counts of its pairs and of its singles, two addresses for each
 * pair, and one for each single. It sets the target to Σ factor × (left + right) + Σ factor × single.
 *
 * Each butterfly is its opening word, then the addresses of four complex inputs and of four complex outputs, real part
 * first. Its 16 factors are a complex one for each of those. Between them lies a DFT of size 4.
 */
export interface RowCode {
  /** Addresses count bytes. */
  readonly words: ArrayLike<number>;
  /** One for each pair and single, in order. */
  readonly factors: ArrayLike<number>;
}
