import { describe, expect, test } from 'vitest'
import { builtDeclarations, declarationsIn, losses } from './support/api.js'
import { fixture, releases } from './support/releases.js'

const reportOf = (release: string) => declarationsIn(fixture(release, 'api/predikit.api.md'))

test.each(releases)('the built declarations have all of the API of %s', release => {
  expect(losses(reportOf(release), builtDeclarations())).toEqual([])
})

describe('the check itself', () => {
  const report = reportOf('0.1.0')

  function lossesAfter(edits: [from: string | RegExp, to: string][]): string[] {
    const edited = edits.reduce((text, [from, to]) => {
      expect(text).toMatch(from)
      return text.replace(from, to)
    }, report)
    return losses(report, edited)
  }

  const removals: [from: string | RegExp, to: string, loss: string][] = [
    ['export { predikit_odata }', '', 'predikit_odata is gone'],
    ['        matchNone,\n', '', 'predikit.matchNone is gone'],
    ['        Issue,\n', '', 'predikit.Issue is gone'],
    [/^ +skipWhile\(.*\n/m, '', 'predikit.Query.prototype.skipWhile is gone'],
    ['    readonly strict?: boolean | undefined;\n', '', 'predikit_input.FormOptions.strict is gone'],
    [
      /^ +readonly wholeMilliseconds\?.*\n/m,
      '',
      'predikit_prisma.prismaAdapter(options).wholeMilliseconds is gone',
    ],
    [
      'readonly placeholder?:',
      'readonly placeholder:',
      'predikit_sql.PlaceholderOptions.placeholder is required',
    ],
    [/^function toFunction<T, E.*\n/m, '', 'predikit_memory.toFunction has lost the overload'],
    [/^function allOf\(conditions.*\n/m, '', 'predikit.allOf has lost the overload'],
    [/^ +where<DB, TB.*\n/m, '', 'predikit_kysely.KyselyAdapter.where has lost the overload'],
    [', variables?: readonly ParameterNode[]', '', 'predikit_kit.fold(variables) is gone'],
    [
      'modelSource(found: Introspection',
      '$&, name: string',
      'predikit_kysely.modelSource() needs more arguments',
    ],
    [" | 'unixMillis';", ';', 'predikit_kit.DateStorage has lost "unixMillis"'],
    [" | 'endsWith' | 'search';", " | 'endsWith';", 'predikit_input.FormField has lost MemberField'],
    [/ \| \{\n +readonly micros: bigint;\n\}/, '', 'predikit_kit.CursorValue.micros is gone'],
    [/^ {4}readonly addDays: \{.*?\};\n/ms, '', 'predikit_kit.Operator has lost "addDays"'],
    [' | ReadonlySet<C | null>', '', 'predikit.TextRef.in(values) has lost ReadonlySet'],
    ['? DateRef<T> :', '? never :', 'predikit.Ref has lost DateRef'],
  ]

  test.each(removals.map(([from, to, loss]) => [loss, from, to] as const))(
    'reports: %s',
    (loss, from, to) => {
      expect(lossesAfter([[from, to]]).join('\n')).toContain(loss)
    },
  )

  test('passes additions, and private types that were renamed or split', () => {
    const found = lossesAfter([
      ['        matchNone,\n', '$&        Junction,\n'],
      ['interface FormOptions {', '$&\n    readonly separator?: string;'],
      ['interface NumberRef<T> extends', 'interface Signed { sign(): number }\n$& Signed,'],
      ["type DialectName = 'sqlite'", "$& | 'd1'"],
      ["type FieldType = 'text'", "$& | 'json'"],
      ['const operators: {', '$& readonly sign: { operands: readonly ["number"]; result: "integer" };'],
      ['function allOf<T', 'function allOf(first: boolean): Junction;\n$&'],
      ['modelSource(found: Introspection', '$&, name?: string'],
      [/\bPrismaOptions\b/g, 'PrismaSettings'],
      [/\bOrderedRef\b/g, 'Comparable'],
      [/\bValueTest\b/g, 'TestOfValue'],
      [/\bCustomOf\b/g, 'CustomFieldOf'],
      [
        /interface ODataOptions<M extends AnyModel> \{\n.*\n/,
        'interface ODataOptions<M extends AnyModel> extends Pick<PrismaSettings<M>, "model"> {\n',
      ],
      ['is for another entity, as this one has no', 'reads a member that this entity lacks'],
    ])
    expect(found).toEqual([])
  })
})
