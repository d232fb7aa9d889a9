import { randomUUID } from 'node:crypto';
import { imageDimensionsFromData } from 'image-dimensions';
import { SetupError } from '../../common/errors.ts';
import { readUserFile } from '../../inputs/text-file.ts';
import { millisecondsIn } from '../../runtime/cadence.ts';
import { parseChannelReference } from '../../youtube/references.ts';
import type { Planner } from './action.ts';

const ENDINGS: Record<string, Buffer> = { png: Buffer.from('IEND'), jpeg: Buffer.from([0xff, 0xd9]) };

const CURES = {
  imageFormatUnsupported: 'YouTube does not accept the image. Save it again as a plain JPEG or PNG.',
  imageTooTall: 'YouTube finds the image too tall. Scale it down; 150 by 150 pixels is the usual size.',
  imageTooWide: 'YouTube finds the image too wide. Scale it down; 150 by 150 pixels is the usual size.',
  mediaBodyRequired: 'The image did not reach YouTube. Check any proxy, and try again.',
  forbidden:
    "YouTube will not change this channel's watermark. Sign in as its owner with `tubewell auth login --features write`.",
};

export interface WatermarkOptions {
  image: string;
  offset: string;
  fromEnd?: boolean;
  duration?: string;
  target?: string;
}

async function readImage(path: string) {
  const bytes = await readUserFile(path, 10);
  const image = imageDimensionsFromData(new Uint8Array(bytes));
  const ending = image && ENDINGS[image.type];
  if (!image || !ending) throw new SetupError(`${path} is not a JPEG or PNG image. Convert it to one.`);
  if (!bytes.includes(ending)) throw new SetupError(`${path} is cut off before its end. Save or copy it again.`);
  return { ...image, bytes };
}

/** Checks the image and the timing at once, before anything is started or spent. */
export async function setWatermark(options: WatermarkOptions): Promise<Planner> {
  const { image: path, offset, fromEnd, duration, target } = options;
  const image = await readImage(path);
  const offsetMs = Math.round(millisecondsIn(offset, '--offset'));
  const durationMs = duration === undefined ? undefined : Math.round(millisecondsIn(duration, '--duration'));
  if (durationMs === 0)
    throw new SetupError('With a --duration of 0 it would never show. Leave it out to show it to the end.');
  if (fromEnd && offsetMs === 0)
    throw new SetupError('--from-end needs an --offset, such as 15s, or it would never show.');
  const link = target === undefined ? undefined : parseChannelReference(target);
  if (link && link.kind !== 'id') throw new SetupError('--target needs a channel id (UC…).');

  const timing = {
    type: fromEnd ? 'offsetFromEnd' : 'offsetFromStart',
    offsetMs: String(offsetMs),
    durationMs: durationMs?.toString(),
  };
  const boundary = randomUUID();
  const part = (type: string) => `--${boundary}\r\nContent-Type: ${type}\r\n\r\n`;
  const head = `${part('application/json; charset=UTF-8')}${JSON.stringify({ timing, targetChannelId: link?.value })}\r\n${part(`image/${image.type}`)}`;
  return async (_youtube, channelId) => ({
    method: 'watermarks.set',
    description:
      `Show ${path} (${image.width} by ${image.height}) on every video of ${channelId}, from ${offset} ${fromEnd ? 'before the end' : 'after the start'}` +
      `${duration ? ` for ${duration}` : ''}. The API cannot read the watermark that this replaces.`,
    params: { channelId, uploadType: 'multipart' },
    body: {
      type: `multipart/related; boundary=${boundary}`,
      content: Buffer.concat([Buffer.from(head), image.bytes, Buffer.from(`\r\n--${boundary}--\r\n`)]),
    },
    cures: CURES,
  });
}

export const unsetWatermark: Planner = async (_youtube, channelId) => ({
  method: 'watermarks.unset',
  description: `Remove the watermark from every video of ${channelId}. The API cannot read it first.`,
  params: { channelId },
  cures: CURES,
});
