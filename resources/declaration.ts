import type { Feature } from './scopes.ts';

/** How long `retention` keeps a row. A `while…` keeps it for 30 days after the last such reading that covered it. */
export type KeptFor =
  | 'ever'
  | '30Days' // From when the row was written.
  | '30DaysOnceReplaced' // From when a later row for the same thing was written.
  | 'whileListed' // The resource's listing, read to its end.
  | 'whileVideoRead' // A look-up of the row's video.
  | 'whileVideoWalked' // A reading of all comments of the row's video.
  | 'whileCaptionsListed' // A listing of the caption tracks of the row's video.
  | 'whilePlaylistListed'; // A listing of the items of the row's playlist.

/** What the next sync does about rows that `retention` has deleted. warehouse/refetch.ts arranges it. */
export type WhenDeleted =
  | 'nothing' // Every sync reads them anyway, or they cannot be read again.
  | 'listAgain' // Reads the whole resource.
  | 'lookUpVideos' // Asks for those videos by id, and lists the uploads.
  | 'walkVideos' // Reads all comments of their videos.
  | 'listCaptions' // Lists the caption tracks of their videos.
  | 'listPlaylistItems' // Lists the items of their playlists.
  | 'queryAgain' // Asks the Analytics API.
  | 'downloadAgain' // Downloads the reports that Google still has.
  | 'workOutDaysAgain'; // Makes no call: the daily gains are worked out from the rows that are left.

export interface TableDeclaration<Column extends string = string> {
  /** The columns of the primary key. */
  key: readonly Column[];
  /** The column that marks a row as gone. */
  removal?: 'removed_at' | 'left_at';
  /** The columns that hold a person's channel id. `forget author` erases the rows that have theirs. */
  namesPerson: readonly Column[];
  keptFor: KeptFor;
  /** The column with YouTube's own time for the row. It is kept for 30 days after that too, whatever our clock said. */
  happenedAt?: Column;
  /** `keptFor` applies only to a channel without a grant. */
  isKeptWhileGranted?: true;
  /** Its rows are a content owner's. They may be of no channel, and go when that owner's grant ends. */
  isOfNetwork?: true;
  /** A row is deleted with its row of this table, whose key it holds. */
  goesWith?: `youtube.${string}`;
  /** A row is deleted when the grant ends, if its row of this table is one that only the owner could list. */
  privateWith?: 'youtube.videos' | 'youtube.playlists';
  whenDeleted: WhenDeleted;
}

export interface OwnerAccess {
  /** What the owner must have granted, as `auth login --features` names it. scopes.ts has the OAuth scopes of each. */
  feature: Feature;
  /** False where Google answers for the account that signed in, so that a partner's rows would go to the wrong channel. */
  servesPartners: boolean;
}

export interface Declaration {
  /** All rows of an owner's resource are deleted when the grant ends. */
  access: 'public' | OwnerAccess;
  tables: Record<`${'youtube' | 'analytics'}.${string}`, TableDeclaration>;
  /** `status` counts the current rows of the first table, unless this names another, or none. */
  countedIn?: `${'youtube' | 'analytics' | 'pipeline'}.${string}` | null;
  /**
   * What a new request does to work under way. `finish` is for a resource that can take days, and lets that work end first.
   * `restart` drops it, and suits a loader that finds all of it again. `restartForBackfill` does so only for a backfill.
   */
  whenAskedAgain: 'finish' | 'restart' | 'restartForBackfill';
  /** `backfill --since` and `--until` apply to it. */
  takesRange?: true;
}
