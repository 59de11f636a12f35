import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { root } from '../../support/command.js'
import { TypeComparison } from './type-comparison.js'

/** The declarations in an API report. They export a namespace for each entry point. */
export const declarationsIn = (report: string) => /^```ts$(.*)^```$/ms.exec(report)![1]

/** The built entry points, under the names that a report gives them. */
export function builtDeclarations(): string {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
  const names = Object.keys(exports).flatMap(path =>
    exports[path].import ? path.replace('.', 'predikit') : [],
  )
  return names.map(name => `export * as ${name.replace('/', '_')} from '${name}'`).join('\n')
}

const options: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  types: [],
}

/** A report leaves out the keyword `declare`. */
const MISSING_DECLARE = 1046

const libraries = new Map<string, ts.SourceFile | undefined>()

function compile(sources: Map<string, string>): ts.Program {
  const host = ts.createCompilerHost(options)
  const { getSourceFile } = host
  host.getSourceFile = (path, version) => {
    if (sources.has(path)) return ts.createSourceFile(path, sources.get(path)!, version, true)
    if (!libraries.has(path)) libraries.set(path, getSourceFile(path, version))
    return libraries.get(path)
  }
  const program = ts.createProgram([...sources.keys()], options, host)
  // A name that does not resolve has the type any, which would hide a loss.
  const errors = [...sources.keys()]
    .flatMap(path => program.getSemanticDiagnostics(program.getSourceFile(path)))
    .filter(({ code }) => code !== MISSING_DECLARE)
  if (errors.length) throw new Error(ts.formatDiagnostics(errors, host))
  return program
}

/** For each released export that has lost something in the current declarations, the way to its first loss. */
export function losses(released: string, current: string): string[] {
  const paths = ['released', 'current'].map(name => join(root, `test/compatibility/${name}.d.ts`))
  const program = compile(
    new Map([
      [paths[0], released],
      [paths[1], current],
    ]),
  )
  const checker = program.getTypeChecker()
  const [before, after] = paths.map(path => program.getSourceFile(path)!)
  const comparison = new TypeComparison(checker, before)

  const exportsOf = (module: ts.Symbol) =>
    new Map(
      checker
        .getExportsOfModule(module)
        .map(each => [each.name, each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each]),
    )

  function lossOf(old: ts.Symbol, now: ts.Symbol | undefined): string | undefined {
    const meanings = [
      [ts.SymbolFlags.Value, (symbol: ts.Symbol) => checker.getTypeOfSymbol(symbol)],
      [ts.SymbolFlags.Type, (symbol: ts.Symbol) => checker.getDeclaredTypeOfSymbol(symbol)],
    ] as const
    return meanings
      .filter(([meaning]) => old.flags & meaning)
      .map(([meaning, typeOf]) =>
        now && now.flags & meaning ? comparison.loss(typeOf(old), typeOf(now)) : ' is gone',
      )
      .find(Boolean)
  }

  const entryPoints = exportsOf(checker.getSymbolAtLocation(after)!)
  return [...exportsOf(checker.getSymbolAtLocation(before)!)].flatMap(([entryPoint, old]) => {
    if (!entryPoints.has(entryPoint)) return `${entryPoint} is gone`
    const now = exportsOf(entryPoints.get(entryPoint)!)
    return [...exportsOf(old)].flatMap(([name, symbol]) => {
      const loss = lossOf(symbol, now.get(name))
      return loss ? `${entryPoint}.${name}${loss}` : []
    })
  })
}
