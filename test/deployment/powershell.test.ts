import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startTimeByPowerShell } from '../../servers/processes.ts';
import { programNamed } from '../cluster/programs.ts';
import { QUOTED_COMMANDS, wordsOf } from '../support/quoted-commands.ts';

const pwsh = () => programNamed('pwsh', 'powershell');
// It would otherwise call home.
Object.assign(process.env, { POWERSHELL_TELEMETRY_OPTOUT: '1', POWERSHELL_UPDATECHECK: 'Off' });

/** The words that reach a program called tubewell, when a shell runs each of these lines. */
function wordsIn(shell, flags, lines) {
  const folder = mkdtempSync(join(tmpdir(), 'tubewell-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'tubewell'), '#!/bin/sh\nfor word; do printf "%s\\t" "$word"; done; echo\n', {
    mode: 0o755,
  });
  writeFileSync(join(folder, 'lines.ps1'), lines.join('\n'));
  const env = { ...process.env, PATH: folder + delimiter + process.env.PATH };
  const output = execFileSync(shell, [...flags, 'lines.ps1'], { cwd: folder, env, encoding: 'utf8' });
  return output
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split('\t').slice(0, -1));
}

test('every quoted command reaches Tubewell whole, from PowerShell as from sh', async () => {
  const lines = [...new Set(QUOTED_COMMANDS.map(({ line }) => line))];
  const inPowerShell = async (some) => wordsIn(await pwsh(), ['-NoProfile', '-File'], some);
  expect(wordsIn('sh', [], lines)).toEqual(lines.map(wordsOf));
  expect(await inPowerShell(lines)).toEqual(lines.map(wordsOf));
  expect(await inPowerShell(['tubewell backfill @handle'])).toEqual([['backfill']]);
});

test("PowerShell gives a process's start time, and none once it has ended", async () => {
  const { pid } = spawnSync('true');
  expect([startTimeByPowerShell(process.pid, await pwsh()), startTimeByPowerShell(pid, await pwsh())]).toEqual([
    expect.stringMatching(/^\d{18}$/),
    undefined,
  ]);
});
