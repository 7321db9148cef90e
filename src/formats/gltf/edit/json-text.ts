import { type Node, parseTree } from 'jsonc-parser';

const isContainer = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !('toJSON' in value && typeof value.toJSON === 'function');

/**
 * The text of an edited copy of some JSON. Each value that the copy shares with the original keeps its own text, so
 * numbers too long for a double, and the order of keys, come through.
 */
export function patchJson(text: string, original: unknown, edited: unknown): string {
  const step = /\n([ \t]+)\S/.exec(text)?.[1] ?? '';
  function print(value: unknown, indent: string, old?: unknown, node?: Node): string {
    if (node && value === old) return text.slice(node.offset, node.offset + node.length);
    if (!isContainer(value)) return JSON.stringify(value);
    const inner = indent + step;
    const before = isContainer(old) ? old : {};
    let items: string[];
    if (Array.isArray(value)) {
      items = value.map((item, at) =>
        print(item, inner, before[at], node?.type === 'array' ? node.children?.[at] : undefined),
      );
    } else {
      const nodes = new Map(
        node?.type === 'object' ? node.children?.map(({ children = [] }) => [children[0].value, children[1]]) : [],
      );
      items = Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .map(
          ([key, item]) => `${JSON.stringify(key)}:${step && ' '}${print(item, inner, before[key], nodes.get(key))}`,
        );
    }
    const body = step && items.length > 0 ? `\n${inner}${items.join(`,\n${inner}`)}\n${indent}` : items.join(',');
    return Array.isArray(value) ? `[${body}]` : `{${body}}`;
  }
  return (
    print(edited, '', original, parseTree(text, [], { allowTrailingComma: true })) + (text.endsWith('\n') ? '\n' : '')
  );
}
