import envPaths from 'env-paths';

/** The platform's folders for this user: `data` is the default home, and `cache` keeps fetched programs. */
export const USER_FOLDERS = envPaths('tubewell', { suffix: '' });
