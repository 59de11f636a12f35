import { transformSync } from 'esbuild'
import { predicate } from 'predikit'
import ts from 'typescript'

const tsc = (target: ts.ScriptTarget) => (code: string) =>
  ts.transpileModule(code, { compilerOptions: { target } }).outputText
const esbuild = (options: object) => (code: string) => transformSync(code, options).code

/** What may happen to a program before it runs. */
export const builds = {
  'as written': (code: string) => code,
  minified: esbuild({ minify: true }),
  'esbuild for ES2019': esbuild({ target: 'es2019' }),
  'minified for ES2019': esbuild({ minify: true, target: 'es2019' }),
  'tsc for ES2019': tsc(ts.ScriptTarget.ES2019),
  'tsc for ES5': tsc(ts.ScriptTarget.ES5),
  'tsc for ES5, minified': (code: string) =>
    esbuild({ minify: true, target: 'es5' })(tsc(ts.ScriptTarget.ES5)(code)),
}

export type Build = keyof typeof builds

const program = (sources: string[]) => sources.map(source => `keep(${source});`).join('\n')

/** The functions that these sources give after a build. They may use the names in `scope`. */
export function compile(sources: string[], build: Build, scope: object = {}): any[] {
  const lambdas: unknown[] = []
  const run = new Function('keep', ...Object.keys(scope), builds[build](program(sources)))
  run(lambda => lambdas.push(lambda), ...Object.values(scope))
  return lambdas
}

/** Whether the look at its source refuses a lambda, whatever else is wrong with it. */
export function raisesAlarm(lambda: any): boolean {
  try {
    predicate(lambda)
    return false
  } catch (error: any) {
    return /after a reference/.test(error.message)
  }
}

/**
 * By TypeScript's parser and its name resolution: whether each lambda has `||` or `??` after a chain that starts
 * with its first parameter, and if so, whether something assigns that parameter.
 */
export function judge(sources: string[]): ('legal' | 'reassigned' | 'wrong')[] {
  const file = ts.createSourceFile('a.ts', program(sources), ts.ScriptTarget.ESNext, true)
  const options = { noLib: true, types: [] }
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => file }
  const checker = ts.createProgram(['a.ts'], options, host).getTypeChecker()

  function symbolOf(name: ts.Node) {
    return ts.isShorthandPropertyAssignment(name.parent)
      ? checker.getShorthandAssignmentValueSymbol(name.parent)
      : checker.getSymbolAtLocation(name)
  }

  return file.statements.map((statement: any) => {
    const lambda = statement.expression.arguments[0]
    const [{ pos, end }] = lambda.parameters
    const assigned = new Set()
    const roots: ts.Node[] = []
    ;(function visit(node: any) {
      if (ts.isIdentifier(node) && isAssigned(node)) assigned.add(symbolOf(node))
      if (ts.isBinaryExpression(node) && /^(\|\||\?\?)/.test(node.operatorToken.getText()))
        roots.push(rootOf(node.left))
      ts.forEachChild(node, visit)
    })(lambda)
    const own = roots
      .map(root => (ts.isIdentifier(root) ? symbolOf(root) : undefined))
      .filter(symbol => symbol?.declarations?.every(each => each.pos >= pos && each.end <= end))
    return !own.length ? 'legal' : own.every(symbol => assigned.has(symbol)) ? 'reassigned' : 'wrong'
  })
}

function isAssigned(name: any): boolean {
  const isDefaulted = name.parent.left === name && /^(\|\||\?\?)=/.test(name.parent.operatorToken.getText())
  return !isDefaulted && (ts as any).isAssignmentTarget(name)
}

function rootOf(node: any): ts.Node {
  const isLink =
    ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isCallExpression(node) ||
    ts.isParenthesizedExpression(node)
  if (isLink) return rootOf(node.expression)
  if (node.operator === ts.SyntaxKind.ExclamationToken) return rootOf(node.operand)
  // Both `a || t.b` and `a = t.b` end in the reference.
  const endsInRight = ts.isBinaryExpression(node) && /^(\|\||\?\?|=)$/.test(node.operatorToken.getText())
  return endsInRight ? rootOf(node.right) : node
}
