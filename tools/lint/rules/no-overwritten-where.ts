import { constantOf } from '../analysis/bindings.js'
import { isForeign } from '../analysis/guesses.js'
import { infer } from '../analysis/inference.js'
import { isText, keyOf, mentions, methodCall, unwrapped, type Node } from '../analysis/syntax.js'
import { metaOf, type Rule, type Suggestions } from './rule.js'

type Message = 'overwritten' | 'join'

/** A part of an object that sets its key `AND`. */
interface Writer {
  readonly node: Node
  readonly isOurs: boolean
}

export const noOverwrittenWhere: Rule<Message> = {
  meta: metaOf(
    "Join a result of the Prisma adapter's where() with AND, and do not spread it beside another AND",
    {
      overwritten:
        'A result of where() has the single key AND, so this overwrites an earlier condition. Write { AND: [a, b] }.',
      join: 'Join the conditions with AND.',
    },
  ),
  create(context) {
    const source = context.sourceCode
    const inference = infer(source)

    function isWhere(node: Node): boolean {
      if (inference.kindOf(node) === 'prismaWhere') return true
      const method = methodCall(node)
      if (method?.name !== 'where' || method.args.length !== 2) return false
      // An adapter from another module could be any, but only Prisma's results are worth spreading.
      if (isForeign(source, method.receiver) || inference.valueOf(method.receiver)?.presence === 'certain')
        return false
      return isText(method.args[0]) || inference.kindOf(method.args[1]!) === 'predicate'
    }

    /** Whose `AND` an expression brings when it is spread: `true` for ours, `false` for the author's own. */
    function bringsAnd(expression: Node, seen = new Set<Node>()): boolean[] {
      const node = unwrapped(expression)
      if (seen.has(node)) return []
      seen.add(node)
      const within = (nodes: (Node | undefined)[]): boolean[] =>
        nodes.flatMap(each => (each ? bringsAnd(each, seen) : []))
      if (isWhere(node)) return [true]
      if (node.type === 'Property') return keyOf(node) === 'AND' ? [false] : []
      if (node.type === 'SpreadElement') return within([node.argument])
      if (node.type === 'ObjectExpression') return within(node.properties)
      if (node.type === 'ConditionalExpression') return within([node.consequent, node.alternate])
      if (node.type === 'LogicalExpression')
        return within([node.operator === '&&' ? undefined : node.left, node.right])
      return within([constantOf(source, node)])
    }

    function joined(object: Node): Suggestions<Message> {
      if (object.type !== 'ObjectExpression' || source.getCommentsInside(object).length) return []
      const parts = object.properties.map(each => (each.type === 'SpreadElement' ? each.argument : each))
      const isPlain = (part: Node): boolean =>
        inference.valueOf(part)?.presence !== 'optional' && isWhere(constantOf(source, part) ?? part)
      if (!parts.every(isPlain)) return []
      const text = `{ AND: [${parts.map(part => source.getText(part)).join(', ')}] }`
      return [{ messageId: 'join', fix: fixer => fixer.replaceText(object, text) }]
    }

    function check(object: Node, parts: readonly Node[]): void {
      let earlier: Writer | undefined
      for (const node of parts) {
        const brought = bringsAnd(node)
        if (brought.length === 0) continue
        const isOurs = brought.includes(true)
        if (earlier && (isOurs || earlier.isOurs)) {
          // `{ ...where, AND: [...where.AND, own] }` carries the earlier condition over.
          const lost = earlier.node.type === 'SpreadElement' ? earlier.node.argument : earlier.node
          if (!mentions(source, node, lost))
            context.report({ node, messageId: 'overwritten', suggest: joined(object) })
        }
        earlier = { node, isOurs }
      }
    }

    return {
      ObjectExpression(node) {
        if (node.properties.some(each => each.type === 'SpreadElement')) check(node, node.properties)
      },
      CallExpression(node) {
        const method = methodCall(node)
        if (method?.name === 'assign' && source.getText(method.receiver) === 'Object')
          check(node, method.args)
      },
    }
  },
}
