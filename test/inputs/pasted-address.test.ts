import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readAnswer } from '../../inputs/pasted-address.ts';

const [STATE, CODE] = ['-Qx7_abcdEFGHijklMNOPqrst0123456', '4/0AVG7fiQ-x_9zzTopSecretcode0123456789'];
const SHORT = `http://127.0.0.1:50123/?state=${STATE}&code=${encodeURIComponent(CODE)}`;
const WHOLE = `${SHORT}&scope=https://www.googleapis.com/auth/youtube.readonly%20openid`;
const wrapped = (text, by = '\n', width = 37) => text.match(new RegExp(`.{1,${width}}`, 'g')).join(by);

const WAYS = {
  'as it is': (address) => address,
  'in quotes': (address) => `"${address}"`,
  'in curly quotes, with spaces': (address) => `  “${address}” \r\n`,
  'in angle brackets': (address) => `<${address}>`,
  'as a link in chat': (address) => `<${address}|127.0.0.1>`,
  'as a link in Markdown': (address) => `[${address}](${address})`,
  'in a sentence': (address) => `Here you go: ${address}. Thanks and see you on Friday`,
  'before a greeting': (address) => `${address}\n\nBest regards\nSent from my phone`,
  'without its scheme': (address) => address.replace('http://', ''),
  wrapped: (address) => wrapped(address),
  'wrapped and quoted by mail': (address) => `> ${wrapped(address, '\r\n> ')}`,
  'with invisible breaks': (address) => wrapped(address, '\u200b'),
  'from HTML': (address) => address.replaceAll('&', '&amp;'),
  'as a shell escapes it': (address) => address.replace(/[?&=]/g, '\\$&'),
  'from the source of a mail': (address) => wrapped(address.replaceAll('=', '=3D'), '=\r\n', 70),
  'inside a link checker': (address) => `https://checker.example/?url=${encodeURIComponent(address)}&data=05%7C02`,
  'above the quoted invitation': (address) =>
    `${address}\n\n> Open this link:\n> https://google.example/auth?state=${STATE}&code_challenge=x&code_challenge_method=S256`,
};

test.each(Object.entries(WAYS))('an address is read %s', (_way, write) => {
  for (const address of [SHORT, WHOLE]) {
    const { states, codes } = readAnswer(write(address));
    expect([states[0], codes[0]]).toEqual([STATE, CODE]);
  }
});

test('a space anywhere leaves the right code among its readings', () => {
  fc.assert(
    fc.property(fc.nat(SHORT.length), (place) => {
      const { states, codes } = readAnswer(`${SHORT.slice(0, place)} ${SHORT.slice(place)}`);
      expect([states, codes]).toEqual([[STATE], expect.arrayContaining([CODE])]);
    }),
    { seed: 1, numRuns: 400 },
  );
});

test('a refusal is read, and what is no answer is refused without being quoted', () => {
  expect(readAnswer(`http://127.0.0.1:1/?error=access_denied&state=${STATE}`)).toEqual({
    states: [STATE],
    codes: [],
    error: 'access_denied',
  });
  const refusals = {
    [SHORT.split('&')[0]]: 'has no code',
    [`http://127.0.0.1/?code=${CODE}`]: 'has no state',
    [`https://google.example/auth?state=${STATE}&code_challenge=x&response_type=code`]: "address of Google's page",
    '': 'not an answer',
  };
  for (const [text, cause] of Object.entries(refusals)) {
    expect(() => readAnswer(text)).toThrow(cause);
    expect(() => readAnswer(text)).not.toThrow(/TopSecret|Qx7/);
  }
});
