import * as z from 'zod';
import {
  description,
  id,
  integer,
  optionalId,
  optionalText,
  optionalTime,
  part,
  profile,
  text,
  time,
} from './fields.ts';

export const membershipLevelSchema = z
  .object({ id, snippet: description({ levelDetails: part({ displayName: optionalText }) }) })
  .transform(({ id, snippet }) => ({ level_id: id, name: snippet.levelDetails?.displayName }));

const tenure = z.object({ level: optionalId, memberSince: optionalTime, memberTotalDurationMonths: integer });

export const memberSchema = z
  .object({
    snippet: z.object({
      memberDetails: profile,
      membershipsDetails: z.object({
        highestAccessibleLevel: optionalId,
        highestAccessibleLevelDisplayName: optionalText,
        accessibleLevels: z.array(text).nullish(),
        membershipsDuration: tenure.nullish(),
        // Google's pages spell this both ways.
        membershipsDurationAtLevels: z.array(tenure).nullish(),
        membershipsDurationAtLevel: z.array(tenure).nullish(),
      }),
    }),
  })
  .transform(({ snippet: { memberDetails: member, membershipsDetails: details } }) => {
    const atLevels = details.membershipsDurationAtLevels ?? details.membershipsDurationAtLevel;
    return {
      member_channel_id: member?.channelId || null,
      member_name: member?.displayName,
      member_image_url: member?.profileImageUrl,
      level_id: details.highestAccessibleLevel,
      level_name: details.highestAccessibleLevelDisplayName,
      accessible_level_ids: details.accessibleLevels ?? [],
      member_since: details.membershipsDuration?.memberSince,
      level_since: atLevels?.find(({ level }) => level === details.highestAccessibleLevel)?.memberSince,
      total_months: details.membershipsDuration?.memberTotalDurationMonths,
    };
  });

const orNothing = <Value>(schema: z.ZodType<Value>) => schema.optional().catch(undefined);

/** What can still be told of a member who failed the schema: who they are, and since when. */
export const memberCluesSchema = orNothing(
  z.object({
    snippet: z.object({
      memberDetails: orNothing(z.object({ channelId: id })),
      membershipsDetails: orNothing(z.object({ membershipsDuration: z.object({ memberSince: time }) })),
    }),
  }),
).transform((item) => ({
  who: item?.snippet.memberDetails?.channelId,
  since: item?.snippet.membershipsDetails?.membershipsDuration.memberSince,
}));
