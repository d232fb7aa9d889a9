/** One-sided, for 95% confidence. */
const Z = 1.645;

/** The largest share of all rows that may differ, given that this many did in a sample: Wilson's score bound. */
export function upperBound(differing: number, checked: number): number {
  if (checked === 0) return 1;
  const share = differing / checked;
  const spread = Z * Math.sqrt((share * (1 - share)) / checked + (Z / (2 * checked)) ** 2);
  return Math.min(1, (share + Z ** 2 / (2 * checked) + spread) / (1 + Z ** 2 / checked));
}
