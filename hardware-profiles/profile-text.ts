// Writes a profile that a command has made.
import { Document, visit } from 'yaml';

/** Each innermost map, such as a signal's, stands on one line. */
export function profileText(profile: object): string {
  const document = new Document(profile, { aliasDuplicateObjects: false });
  visit(document, {
    Map: (_, map, path) =>
      void (map.flow = path.length >= 7 && map.items.every(({ value }) => !('items' in (value as object)))),
  });
  return document.toString({ lineWidth: 0 });
}
