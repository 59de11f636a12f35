import { PredikitError } from '../errors/error.js'
import type { Node } from './nodes.js'
import { originOf } from './origin.js'
import { excerpt } from './print.js'

/**
 * Runs `lower`, which may refuse `node` by the names and values in it. Refusals go to whoever sent the filter,
 * so where the node holds a scope or a computed member, the reason moves to the error's `cause`.
 */
export function redactRefusal<R>(node: Node, lower: () => R): R {
  if (!originOf(node)) return lower()
  try {
    return lower()
  } catch (error) {
    if (!(error instanceof PredikitError) || error.code !== 'unsupported') throw error
    const message = `This target cannot express ${excerpt(node)}. The reason is in the error's cause.`
    throw new PredikitError('unsupported', message, [], { cause: error.cause ?? error })
  }
}
