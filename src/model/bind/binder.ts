import { Budget, NODE_COST, USES_OF_A_SCOPE } from '../../tree/budget.js'
import { fail } from '../../errors/error.js'
import { outsideItsLambda } from '../../tree/expand.js'
import { checkSize } from '../../errors/limits.js'
import { spellContainment } from '../../tree/derived.js'
import { call, field, isCall, isMissing, lambda, NULL, parameter } from '../../tree/nodes.js'
import type { CallNode, LambdaNode, Node, ParameterNode } from '../../tree/nodes.js'
import { isContainment, isLogic, isWritten, operators } from '../../tree/operators.js'
import { asScopeVariable, SCOPE, withOrigin } from '../../tree/origin.js'
import { excerpt } from '../../tree/print.js'
import { suggestion } from '../../errors/suggestion.js'
import { CONDITION, UNKNOWN, type Typing } from '../../values/types.js'
import { fieldOf, targetOf, type Entity, type RowTyping } from '../entity.js'
import { asCollection, atKeys, declaredMember, valueOfRow } from './nested.js'
import { inEnumOrder } from './ordered-enums.js'
import { checkOperands } from './operands.js'
import { resultTyping } from './result-type.js'
import type { ScopeSet } from '../scopes.js'

export function rowParameter(entity: Entity | undefined): ParameterNode {
  return parameter(entity ? ({ type: 'row', nullable: false, target: entity } as RowTyping) : UNKNOWN)
}

/** The typing of a row that can be missing. A collection is empty instead. */
function orMissing(typing: Typing): Typing {
  return typing.nullable || typing.type === 'rows' ? typing : { ...typing, nullable: true }
}

/**
 * Binds expanded trees to a model: gives every node its typing, checks operands, inlines computed
 * members, and puts a `where` with its entity's scope around each relation.
 */
export class Binder {
  readonly #scopes: ScopeSet | undefined
  readonly #variables = new Map<ParameterNode, Node | undefined>()
  /** The entities whose scopes are being inlined, and the computed members inside the innermost. */
  readonly #lifted: Entity[] = []
  #computing: LambdaNode[] = []
  /** One node for each to-one path, so that adapters can tell by identity that two paths meet. */
  #paths: Map<Node, Map<string, Node>> | undefined
  #size = 0
  /** How many computed members have been inlined outside scopes. */
  #inlined = 0
  readonly #budget: Budget

  constructor(scopes?: ScopeSet, budget = new Budget()) {
    this.#scopes = scopes
    this.#budget = budget
    for (const scope of scopes?.values() ?? []) budget.admit(scope, USES_OF_A_SCOPE)
  }

  /** Binds a whole lambda whose first parameter is a row of the entity. */
  root(tree: LambdaNode, entity: Entity | undefined): LambdaNode {
    const parameters = tree.parameters.map((_, i) => rowParameter(i ? undefined : entity))
    this.#budget.admit(tree)
    tree.parameters.forEach((variable, i) => this.declare(variable, parameters[i]!))
    return lambda(parameters, this.node(tree.body, 0))
  }

  declare(variable: ParameterNode, bound: Node): void {
    this.#variables.set(variable, bound)
  }

  /** The bound body of a lambda of one row. */
  apply(tree: LambdaNode, row: Node): Node {
    this.#budget.admit(tree)
    return this.#apply(tree, row, 0)
  }

  #apply(tree: LambdaNode, row: Node, depth: number): Node {
    const variable = tree.parameters[0]!
    const shadowed = this.#variables.get(variable)
    this.#variables.set(variable, row)
    const body = this.node(tree.body, depth)
    this.#variables.set(variable, shadowed)
    return body
  }

  /** The condition that the entity's scope puts on a row. A scope does not apply within itself. */
  scope(row: Node, depth = 0): Node | undefined {
    const entity = this.#scopes && targetOf(row)
    const tree = entity && this.#scopes.get(entity.name)
    if (!tree || this.#lifted.includes(entity)) return undefined
    // Inside the employees' scope, `manager` is unscoped, so it must not share a node with `manager` outside.
    const [paths, computing] = [this.#paths, this.#computing]
    this.#paths = undefined
    this.#computing = []
    this.#lifted.push(entity)
    const body = withOrigin(this.#apply(tree, row, depth), SCOPE)
    this.#lifted.pop()
    this.#paths = paths
    this.#computing = computing
    return body
  }

  node(node: Node, depth: number): Node {
    checkSize(++this.#size, depth)
    this.#budget.spend(NODE_COST + (node.kind === 'list' ? node.values.length : 0))
    if (node.kind === 'parameter') return this.#variables.get(node) ?? outsideItsLambda()
    if (node.kind !== 'field' && node.kind !== 'call') return node
    const inlined = this.#inlined
    const bound =
      node.kind === 'field'
        ? this.#member(this.node(node.of, depth + 1), node.name, depth)
        : this.#call(node, depth)
    // Later rewrites mix a computed member with the test around it, so the whole test stands for what was written.
    const joinsTests = node.kind === 'call' && isLogic(node.op)
    return this.#inlined > inlined && !this.#computing.length && !joinsTests ? withOrigin(bound, node) : bound
  }

  #call({ op, args: given, ignoreCase }: CallNode, depth: number): Node {
    if (isContainment(op)) return this.node(spellContainment(op, given, ignoreCase), depth)
    const args: Node[] = []
    for (let i = 0; i < given.length; i++) {
      const arg = given[i]!
      if (arg.kind === 'lambda') {
        const element = rowParameter(targetOf(args[0]!))
        args.push(lambda([element], this.#apply(arg, valueOfRow(element), depth + 1)))
      } else {
        const bound = this.node(arg, depth + 1)
        args.push(!i && operators[op].operands[0] === 'rows' ? asCollection(bound) : bound)
      }
    }

    const checked = checkOperands(call(op, args, ignoreCase))
    if (
      op === 'where' &&
      args[0]!.typing.type === 'row' &&
      args[0]!.kind !== 'field' &&
      !isCall(args[0]!, 'where')
    )
      fail('misuse', `where() needs a relation, in ${excerpt(checked)}. Test this row's fields.`)
    if (op === 'elements') return args[0]!
    if (op === 'at') return atKeys(args)
    const typed =
      checked.typing === CONDITION ? checked : call(op, checked.args, false, resultTyping(op, checked.args))
    return op === 'first' ? valueOfRow(inEnumOrder(typed)) : inEnumOrder(typed)
  }

  #member(of: Node, name: string, depth: number): Node {
    const { type, nullable } = of.typing
    if (isMissing(of)) return of
    if (type === 'unknown' && of.kind !== 'list') return this.#path(of, name, UNKNOWN, depth)
    // A tree that was bound before has read the value of an element already.
    if (name === 'value' && fieldOf(of)?.entity.isList) return of
    if (type === 'json') return declaredMember(of, name)
    const entity = type === 'row' && targetOf(of)
    if (!entity) {
      const called = (type === 'rows' || type === 'list') && name === 'length' ? 'count' : name
      const hint = isWritten(called)
        ? `Write ${called}().`
        : type === 'rows'
          ? `Write any(x => x.${name}…).`
          : ''
      fail(
        'misuse',
        `${excerpt(of)} is ${type === 'rows' ? 'a collection' : type}, and has no "${name}". ${hint}`,
      )
    }
    const stored = entity.fields.get(name)
    // A column that cannot be null can still hold JSON's null.
    if (stored)
      return field(of, name, nullable || stored.members || stored.elements ? orMissing(stored) : stored)
    const relation = entity.relations.get(name)
    if (relation) return this.#path(of, name, nullable ? orMissing(relation) : relation, depth)
    const computed = entity.computed.get(name)
    if (!computed) {
      const names = [entity.fields, entity.relations, entity.computed].flatMap(members => [...members.keys()])
      fail('model', `${entity.name} has no member "${name}".${suggestion(name, names)}`)
    }
    if (this.#computing.includes(computed)) fail('model', `${entity.name}.${name} depends on itself.`)
    this.#computing.push(computed)
    if (!this.#lifted.length) this.#inlined++
    const value = this.#pathsFrom(of).get(name) ?? this.#apply(computed, of, depth)
    this.#computing.pop()
    if (value.typing.type === 'row') this.#pathsFrom(of).set(name, value)
    // These can only be reached through the row, and so are missing or empty without it.
    if (targetOf(value) || ['list', 'json', 'opaque'].includes(value.typing.type)) return value
    // Like any field of a missing row, it is missing.
    const guarded = [call('isNotNull', [of]), value, NULL]
    return nullable ? call('when', guarded, false, resultTyping('when', guarded)) : value
  }

  #path(of: Node, name: string, typing: Typing, depth: number): Node {
    const paths = this.#pathsFrom(of)
    let node = paths.get(name)
    if (node) return node
    node = field(of, name, typing)
    if (this.#scopes) {
      const row = rowParameter(targetOf(node))
      const scope = this.scope(row, depth + 1)
      if (scope) node = call('where', [node, lambda([asScopeVariable(row)], scope)], false, orMissing(typing))
    }
    // Each use of a collection gets its own subquery, and so its own copy of the scope's lambda.
    if (typing.type !== 'rows') paths.set(name, node)
    return node
  }

  #pathsFrom(of: Node): Map<string, Node> {
    const paths = (this.#paths ??= new Map<Node, Map<string, Node>>()).get(of) ?? new Map<string, Node>()
    this.#paths.set(of, paths)
    return paths
  }
}
