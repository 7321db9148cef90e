/** What can go unchecked, by the names that `--allow` takes. */
export const OMISSION_KINDS = [
  'formats',
  'json',
  'unreadable',
  'lines',
  'animations',
  'scenes',
  'triangles',
  'views',
] as const;
export type OmissionKind = (typeof OMISSION_KINDS)[number];

/** Something in a file, or a whole file, that is not checked. */
export interface Omission {
  kind: OmissionKind;
  message: string;
}
