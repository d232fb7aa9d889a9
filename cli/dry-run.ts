import { SetupError } from '../common/errors.ts';
import { distinctBy, groupBy } from '../common/lists.ts';
import { type ChannelOptions, NAME_A_CHANNEL, namedChannels, withLabelled } from '../runtime/choose-channels.ts';
import type { Scope } from '../runtime/scope.ts';
import { openSession } from '../runtime/session.ts';
import { referenceKey, writtenAs } from '../youtube/references.ts';
import { EXIT, type Result } from './run.ts';
import { table } from './table.ts';

const READ_AS = { id: 'an id', handle: 'a handle', username: 'an old user name', video: "a video's channel" };

/** `--dry-run`: shows the channels that a command was given, as it understands them. It calls nothing and stores nothing. */
export async function showUnderstood(scope: Scope, options: ChannelOptions): Promise<Result> {
  const named = await namedChannels(scope, options);
  const references = options.label
    ? await withLabelled((await openSession(scope)).db, named, options)
    : named.references;
  if (references.length === 0) throw new SetupError(`--dry-run shows which channels are understood. ${NAME_A_CHANNEL}`);
  const labelled = groupBy(named.labels, ({ reference }) => referenceKey(reference));
  const channels = distinctBy(references, referenceKey).map((reference) => ({
    line: named.lines?.get(referenceKey(reference)) ?? null,
    channel: writtenAs(reference),
    kind: reference.kind,
    labels: [...new Set(labelled.get(referenceKey(reference))?.map(({ label }) => label))],
  }));
  const problems = named.problems.map(({ message }) => message);
  const rows = channels.map(({ line, channel, kind, labels }) => [
    String(line ?? ''),
    channel,
    READ_AS[kind],
    labels.join(', '),
  ]);
  return {
    value: { dry_run: true, channels, problems },
    lines: [
      ...table(
        ['line', 'channel', 'read as', ...(labelled.size > 0 ? ['labels'] : [])],
        rows.map((row) => row.slice(0, labelled.size > 0 ? 4 : 3)),
      ),
      ...problems,
      'This was a dry run. YouTube was not asked whether these exist, and nothing was stored.',
    ],
    exitCode: problems.length > 0 ? EXIT.setup : EXIT.done,
  };
}
