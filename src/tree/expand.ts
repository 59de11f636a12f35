import { fail } from '../errors/error.js'
import { checkSize } from '../errors/limits.js'
import { unaccented } from './derived.js'
import { call, field, lambda, parameter } from './nodes.js'
import type { CallNode, InvokeNode, LambdaNode, Node, ParameterNode } from './nodes.js'

/** What replaces a parameter. Its size and height count again at each use. */
interface Binding {
  readonly node: Node
  readonly size: number
  readonly height: number
}

/** Puts back what a parameter meant before an invocation. */
interface Restore {
  readonly kind: 'restore'
  readonly parameter: ParameterNode
  readonly binding: Binding | undefined
}

class Expansion {
  readonly bindings = new Map<ParameterNode, Binding | undefined>()
  size = 0
  deepest = 0
  invocations = 0

  node(node: Node, depth: number): Node {
    switch (node.kind) {
      case 'parameter': {
        const binding = this.bindings.get(node) ?? outsideItsLambda()
        this.grow(binding.size, depth + binding.height)
        return binding.node
      }
      case 'invoke':
        return this.chain(node, depth)
      case 'lambda':
        return this.lambda(node, depth)
      default:
        this.grow(1, depth)
    }
    if (node.kind === 'field') return field(this.node(node.of, depth + 1), node.name)
    if (node.kind !== 'call') return node
    if (node.op === 'and' || node.op === 'or') return this.chain(node, depth)
    const args: Node[] = []
    for (let i = 0; i < node.args.length; i++) args.push(this.node(node.args[i]!, depth + 1))
    // An expression's parameter has become a constant only now.
    return node.op === 'unaccent' ? unaccented(args[0]!) : call(node.op, args, node.ignoreCase)
  }

  /** Every copy of a lambda gets new parameters, so that no variable can be captured. */
  lambda(node: LambdaNode, depth: number): LambdaNode {
    const pending: Restore[] = []
    const parameters: ParameterNode[] = []
    for (let i = 0; i < node.parameters.length; i++) {
      parameters.push(parameter())
      pending.push(this.bind(node.parameters[i]!, { node: parameters[i]!, size: 1, height: 0 }))
    }
    const body = this.node(node.body, depth)
    for (const restore of pending) this.bindings.set(restore.parameter, restore.binding)
    return lambda(parameters, body)
  }

  /** Follows invocations and a run of one junction with a stack of its own, as both can be very long. */
  chain(start: InvokeNode | CallNode, depth: number): Node {
    const pending: (Node | Restore)[] = [start]
    const terms: Node[] = []
    let op: 'and' | 'or' | undefined
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (next.kind === 'restore') {
        if (next.binding) this.bindings.set(next.parameter, next.binding)
        else this.bindings.delete(next.parameter)
      } else if (next.kind === 'invoke') {
        // A predicate that invokes another twice, and that one a third, can double the work and still yield one node.
        checkSize(++this.invocations / 4, depth)
        const { parameters, body } = next.lambda
        const args: Binding[] = []
        for (let i = 0; i < next.args.length; i++) args.push(this.argument(next.args[i]!, depth + 1))
        for (let i = 0; i < args.length; i++) pending.push(this.bind(parameters[i]!, args[i]!))
        pending.push(body)
      } else if (
        next.kind === 'call' &&
        (next.op === 'and' || next.op === 'or') &&
        next.op === (op ??= next.op)
      ) {
        for (let i = next.args.length; i--;) pending.push(next.args[i]!)
      } else {
        const term = this.node(next, op ? depth + 1 : depth)
        if (term.kind === 'call' && term.op === op) for (const inner of term.args) terms.push(inner)
        else terms.push(term)
      }
    }
    return op ? call(op, terms) : terms[0]!
  }

  argument(arg: Node, depth: number): Binding {
    if (arg.kind === 'parameter') return this.bindings.get(arg) ?? outsideItsLambda()
    const { size, deepest } = this
    this.deepest = 0
    this.grow(0, depth)
    const node = this.node(arg, depth)
    const binding = { node, size: this.size - size, height: this.deepest - depth }
    this.deepest = deepest
    return binding
  }

  bind(variable: ParameterNode, binding: Binding): Restore {
    const restore: Restore = { kind: 'restore', parameter: variable, binding: this.bindings.get(variable) }
    this.bindings.set(variable, binding)
    return restore
  }

  grow(nodes: number, depth: number): void {
    if (depth > this.deepest) this.deepest = depth
    checkSize((this.size += nodes), depth)
  }
}

export function outsideItsLambda(): never {
  fail('misuse', 'A reference was used outside its lambda. Share a rule as predicate(…), and invoke(row) it.')
}

/** Inlines every invocation and flattens runs of `and` and `or`. `outer` parameters may occur free. */
export function expandLambda(tree: LambdaNode, outer: readonly ParameterNode[] = []): LambdaNode {
  const expansion = new Expansion()
  for (const node of outer) expansion.bind(node, { node, size: 1, height: 0 })
  return expansion.lambda(tree, 0)
}
