/** The folder of other people's models, which are not part of this repository. Tests that need it run only where it is set. */
export const REAL_FILES = process.env.ZFIGHT_REAL_FILES ?? '';
