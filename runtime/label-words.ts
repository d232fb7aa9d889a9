import { counted } from '../common/words.ts';
import type { Gain } from '../warehouse/pipeline/labels.ts';

const MOST_GAINS_NAMED = 10;

/** Says what a list has labelled. Whatever a client's reader gains by it is always named. */
export function gainLines(gains: Gain[]): string[] {
  const named = gains.filter(({ readers }) => gains.length <= MOST_GAINS_NAMED || readers.length > 0);
  const others = gains.length - named.length;
  return [
    ...named.map(
      ({ label, channels, readers }) =>
        `Gave the label ${label} to ${counted(channels, 'channel')}${readers.length > 0 ? `, which ${readers.join(' and ')} can now read` : ''}.`,
    ),
    ...(others > 0 ? [`Gave ${counted(others, 'label')} that no reader has to their channels.`] : []),
  ];
}
