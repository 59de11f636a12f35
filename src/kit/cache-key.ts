import { kindOf, treeOf } from '../builder/brand.js'
import type { PredicateLike } from '../builder/refs.js'
import type { ScopeSet } from '../model/scopes.js'
import type { CallNode, ConstantNode, InvokeNode, LambdaNode, ListNode, Node } from '../tree/nodes.js'

/** A predicate and its scopes, apart from their values. */
export interface Outline {
  /** The same for predicates that differ only in their slots. */
  readonly key: string
  /** The constants and lists that fields are tested against. A null or a boolean is part of the key instead. */
  readonly slots: readonly (ConstantNode | ListNode)[]
  /** The entity whose scope each slot belongs to; nothing for the predicate's own. */
  readonly owners: readonly (string | undefined)[]
}

/** A predicate with more nodes and list values than this seldom comes twice, and gets no key. */
const MAX_PARTS = 300

/** Each method adds a node to the key, and returns false if the node cannot be cached. */
class CacheKeyBuilder implements Outline {
  key = ''
  readonly slots: (ConstantNode | ListNode)[] = []
  readonly owners: (string | undefined)[] = []
  owner: string | undefined
  #parts = 0
  /** The parameters in reach, and the number that stands for each in the key. */
  readonly #variables: Node[] = []
  readonly #numbers: number[] = []

  node(node: Node): boolean {
    if (++this.#parts > MAX_PARTS) return false
    switch (node.kind) {
      case 'parameter': {
        const number = this.#numberOf(node)
        this.key += `$${number}`
        return number !== undefined
      }
      case 'constant':
        this.key += node.value === null ? '?' : node.value ? '+' : '-'
        return typeof (node.value ?? true) === 'boolean'
      case 'field':
        this.key += `.${node.name.length}:${node.name}`
        return this.node(node.of)
      case 'call':
        return this.#call(node)
      case 'lambda':
        this.key += `>${this.#variables.length}`
        return this.#body(node, this.#variables.length)
      case 'invoke':
        return this.#invoke(node)
      case 'list':
        return false
    }
  }

  #numberOf(parameter: Node): number | undefined {
    return this.#numbers[this.#variables.lastIndexOf(parameter)]
  }

  #body({ parameters, body }: LambdaNode, number: number | undefined): boolean {
    if (parameters.length !== 1 || number === undefined) return false
    this.#variables.push(parameters[0]!)
    this.#numbers.push(number)
    const cacheable = this.node(body)
    this.#variables.pop()
    this.#numbers.pop()
    return cacheable
  }

  #invoke({ lambda, args }: InvokeNode): boolean {
    const row = args[0]
    if (row?.kind === 'parameter') return this.#body(lambda, this.#numberOf(row))
    // An argument is copied to each use, so it may hold no slot.
    const { length } = this.slots
    this.key += '@'
    return !!row && this.node(row) && this.slots.length === length && this.node(lambda)
  }

  #call({ op, args, ignoreCase, typing }: CallNode): boolean {
    // Its last operand is its name, which must not pass for a value.
    if (op === 'customTest') return false
    this.key += ignoreCase ? `(~${op}` : `(${op}`
    const testsField = typing.type === 'boolean' && args[0]!.kind === 'field'
    for (let i = 0; i < args.length; i++) {
      if (!((testsField && this.#slot(args[i]!)) || this.node(args[i]!))) return false
    }
    this.key += ')'
    return true
  }

  #slot(node: Node): boolean {
    if (node.kind !== 'constant' && node.kind !== 'list') return false
    const first = node.kind === 'list' ? node.values[0] : node.value
    const type = typeof first
    if (first == null || type === 'boolean') return false
    if (node.kind === 'list') {
      const { values } = node
      if ((this.#parts += values.length) > MAX_PARTS) return false
      if (values.some(value => value === null || typeof value !== type)) return false
      this.key += `[${values.length}`
    }
    this.key += `#${type[0]}`
    this.slots.push(node)
    this.owners.push(this.owner)
    return true
  }
}

/**
 * Parts a predicate into a key and its values, so that an adapter can cache by shape. Nothing for a
 * large predicate, or one with a constant anywhere but in a test of a field.
 *
 * A slot's node can stand elsewhere too. Where one predicate serves as a filter, a scope or a computed member at once, all
 * its uses share the node, and those in computed members have no slot. So never find a slot in a prepared tree by
 * identity: a cache that does will write one use's value into another, such as a user's into a scope.
 *
 * @example
 * ```ts
 * outlineOf(isLong)?.key === outlineOf(predicate<Track>(t => t.milliseconds.gt(1)))?.key // => true
 * ```
 */
export function outlineOf(predicate: PredicateLike<never>, scopes?: ScopeSet): Outline | undefined {
  const builder = new CacheKeyBuilder()
  if (kindOf(predicate) !== 'predicate' || !builder.node(treeOf(predicate))) return undefined
  for (const [entity, scope] of scopes ?? []) {
    builder.owner = entity
    builder.key += `;${entity.length}:${entity}`
    if (!builder.node(scope)) return undefined
  }
  return builder
}
