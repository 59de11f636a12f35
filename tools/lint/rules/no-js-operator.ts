import type { TSESTree } from '@typescript-eslint/utils'
import { exportedName } from '../analysis/bindings.js'
import { infer } from '../analysis/inference.js'
import { isFunction, isNullish, isTested, mentions, unwrapped, type Node } from '../analysis/syntax.js'
import { metaOf, type Rule } from './rule.js'

type Message = 'operator' | 'branch' | 'template' | 'replace'

const METHODS: Readonly<Record<string, string>> = {
  '&&': 'and',
  '||': 'or',
  '??': 'coalesce',
  '===': 'eq',
  '==': 'eq',
  '!==': 'ne',
  '!=': 'ne',
  '>': 'gt',
  '>=': 'gte',
  '<': 'lt',
  '<=': 'lte',
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '%': 'mod',
}

/** The method that says the same with its operands swapped: `5 < a` is `a.gt(5)`. */
const MIRRORED: Readonly<Record<string, string>> = {
  eq: 'eq',
  ne: 'ne',
  gt: 'lt',
  gte: 'lte',
  lt: 'gt',
  lte: 'gte',
}

const NEEDS_NO_PARENTHESES = ['Identifier', 'MemberExpression', 'CallExpression']

export const noJsOperator: Rule<Message> = {
  meta: metaOf("Use predikit's methods on predicates and references, and not JavaScript's operators", {
    operator:
      'JavaScript applies {{operator}} to the {{kind}} itself, and not to each row. Write {{instead}}.',
    branch: 'A {{kind}} is an object, so JavaScript takes the same branch for every row. Write {{instead}}.',
    template: 'A template cannot hold a reference, which has no value yet. Write .concat(…).',
    replace: 'Replace {{operator}} with .{{method}}().',
  }),
  create(context) {
    const source = context.sourceCode
    const { valueOf, kindOf } = infer(source)

    /** The kind of a predicate or a reference that is not optional. */
    function presentKind(node: Node): 'predicate' | 'reference' | undefined {
      const value = valueOf(node)
      if (!value || value.presence === 'optional') return undefined
      return value.kind === 'predicate' || value.kind === 'reference' ? value.kind : undefined
    }
    const isReference = (node: Node): boolean => presentKind(node) === 'reference'
    /** A predicate that only a type promises may be checked by careful code, which is no mistake. */
    const mayBeChecked = (node: Node): boolean => !isReference(node) && valueOf(node)?.presence === 'declared'

    function isCondition(node: Node): boolean {
      return kindOf(node) === 'predicate' || kindOf(node) === 'reference'
    }

    function callText(receiver: Node, method: string, argument?: Node): string {
      const inParentheses = (node: Node): string => `(${source.getText(node)})`
      const start = NEEDS_NO_PARENTHESES.includes(receiver.type)
        ? source.getText(receiver)
        : inParentheses(receiver)
      if (argument?.type === 'SequenceExpression') return `${start}.${method}(${inParentheses(argument)})`
      return `${start}.${method}${argument ? inParentheses(argument) : '()'}`
    }

    function report(node: Node & { operator: string }, operand: Node, method: string, mended?: string): void {
      const { operator } = node
      const instead = method === 'add' ? '.add() or .concat()' : `.${method}()`
      const keepsComments = source.getCommentsInside(node).length === 0
      context.report({
        node,
        messageId: 'operator',
        data: { operator, kind: presentKind(operand), instead },
        suggest:
          mended && keepsComments
            ? [
                {
                  messageId: 'replace',
                  data: { operator, method },
                  fix: fixer => fixer.replaceText(node, mended),
                },
              ]
            : [],
      })
    }

    /** Whether `left && right` or `left || right` joins two conditions, and is no check or fallback. */
    function joins(node: Node, left: Node, right: Node): boolean {
      const other = unwrapped(right)
      const factory = other.type === 'CallExpression' ? exportedName(source, other.callee) : undefined
      if (factory === 'matchAll' || factory === 'matchNone' || mentions(source, right, left)) return false
      return isCondition(right) || isFunction(other) || (other.type === 'Identifier' && !isTested(node))
    }

    function checkLogical(node: TSESTree.LogicalExpression | TSESTree.AssignmentExpression): void {
      const { left, right } = node
      const operator = node.operator.slice(0, 2)
      if (!presentKind(left) || (operator === '??' && !isReference(left))) return
      if (mayBeChecked(left) && !joins(node, left, right)) return
      // `t.name || 'none'` means a fallback, though `coalesce` keeps empty text and zero.
      const isFallback = operator === '||' && right.type === 'Literal' && isReference(left)
      const method = isFallback ? 'coalesce' : METHODS[operator]!
      const target = node.type === 'AssignmentExpression' ? `${source.getText(left)} = ` : ''
      // `t.end && t.end.gt(5)` tests for presence, and `and` is no method of a date.
      const isPlain = operator === '??' || (presentKind(right) && !mentions(source, right, left))
      report(node, left, method, isPlain ? target + callText(left, method, right) : undefined)
    }

    /** The operand whose truth decides a test last. The others are reported with their operator. */
    function lastOperand(test: Node): Node | undefined {
      const node = unwrapped(test)
      if (node.type !== 'LogicalExpression') return node
      return presentKind(node.left) ? undefined : lastOperand(node.right)
    }

    function checkBranch(test: Node | null): void {
      const node = test && lastOperand(test)
      const kind = node && presentKind(node)
      if (!kind || mayBeChecked(node)) return
      const instead = kind === 'reference' ? 'when(condition, a, b)' : '.and() and .or(), or test .isStarted'
      context.report({ node, messageId: 'branch', data: { kind, instead } })
    }

    return {
      LogicalExpression: checkLogical,
      AssignmentExpression(node) {
        if (['&&=', '||=', '??='].includes(node.operator)) checkLogical(node)
      },
      UnaryExpression(node) {
        const { operator, argument, parent } = node
        if (operator === '-' && isReference(argument))
          report(node, argument, 'neg', callText(argument, 'neg'))
        const operand = operator === '!' ? lastOperand(argument) : undefined
        if (!operand || !presentKind(operand)) return
        const isCheck = isTested(node) || parent.type === 'UnaryExpression'
        if (mayBeChecked(operand) && isCheck) return
        // Of a field that is no boolean, `!` may mean `isNull`, and only the type tells.
        const isPlain =
          operand === argument && !isCheck && (!isReference(operand) || operand.type === 'CallExpression')
        report(node, operand, 'not', isPlain ? callText(argument, 'not') : undefined)
      },
      BinaryExpression(node) {
        const method = METHODS[node.operator]
        const isLeft = !!method && isReference(node.left)
        if (!method || (!isLeft && !isReference(node.right))) return
        const [subject, other] = isLeft ? [node.left, node.right] : [node.right, node.left]
        if (isNullish(other) && (method === 'eq' || method === 'ne')) {
          const test = method === 'eq' ? 'isNull' : 'isNotNull'
          return report(node, subject, test, isTested(node) ? undefined : callText(subject, test))
        }
        const turned = isLeft ? method : MIRRORED[method]
        const isPlain = turned && turned !== 'add' && !isTested(node)
        report(node, subject, turned ?? method, isPlain ? callText(subject, turned, other) : undefined)
      },
      TemplateLiteral(node) {
        if (node.parent.type === 'TaggedTemplateExpression') return
        for (const part of node.expressions.filter(isReference))
          context.report({ node: part, messageId: 'template' })
      },
      ConditionalExpression: node => checkBranch(node.test),
      IfStatement: node => checkBranch(node.test),
      WhileStatement: node => checkBranch(node.test),
      DoWhileStatement: node => checkBranch(node.test),
      ForStatement: node => checkBranch(node.test),
      SwitchStatement({ discriminant }) {
        if (isReference(discriminant)) checkBranch(discriminant)
      },
    }
  },
}
