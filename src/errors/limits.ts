import { fail } from './error.js'

const MAX_NODES = 1_000_000
export const MAX_DEPTH = 250
export const MAX_LIST = 1_000_000

export function checkSize(nodes: number, depth: number): void {
  if (nodes > MAX_NODES) fail('limit', 'The expression expands to over 1,000,000 nodes. Use in() for lists.')
  // A condition at the deepest level still needs room for its own field and row.
  if (depth > MAX_DEPTH + 8) fail('limit', 'The expression nests over 250 deep. Use allOf() or anyOf().')
}
