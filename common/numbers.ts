/** A whole number whose thousands may be set apart, as in 10000, 10,000 or 10_000. A dot could mean decimals, so it is not read. */
export const wholeNumberIn = (text: string): number | undefined =>
  /^(\d{1,9}|\d{1,3}([,_'\p{Zs}]\d{3}){1,2})$/u.test(text.trim()) ? Number(text.replace(/\D/g, '')) : undefined;
