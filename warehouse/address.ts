// DATABASE_URL is written for psql, and pg reads a few of its parameters in another way.

function changed(url: string, change: (parameters: URLSearchParams) => void): string {
  const address = new URL(url);
  const before = address.searchParams.toString();
  change(address.searchParams);
  return address.searchParams.toString() === before ? url : address.href;
}

/** pg checks the certificate in every mode that encrypts, and warns that it will cease to. Saying so keeps the check. */
export const forDriver = (url: string): string =>
  changed(url, (parameters) => {
    const isSystems = parameters.get('sslrootcert') === 'system';
    if (isSystems) parameters.delete('sslrootcert');
    const isChecked = /^(allow|prefer|require|verify-ca)$/.test(parameters.get('sslmode') ?? '');
    if (isSystems || (isChecked && parameters.get('uselibpqcompat') !== 'true'))
      parameters.set('sslmode', 'verify-full');
  });

/** Without what only pg understands. */
export const forOtherTools = (url: string): string =>
  changed(url, (parameters) => {
    parameters.delete('uselibpqcompat');
    if (parameters.get('sslmode') === 'no-verify') parameters.set('sslmode', 'require');
  });
