import { PredikitError } from 'predikit'
import { parseAgGrid, parseMuiGrid, parseRuleGroup, parseTanStack } from 'predikit/grids'
import { describe, expect, test } from 'vitest'
import { model } from './table.js'

const allow = ['name', 'qty', 'price', 'flag', 'seen', 'parent.name', 'children.qty']
const ofGrid =
  parse =>
  (request, options = {}) =>
    parse(model.item, request, { allow, maxPageSize: 100, ...options })
const [agGrid, muiGrid, tanStack] = [parseAgGrid, parseMuiGrid, parseTanStack].map(ofGrid)
const ruleGroup = (group, options = {}) => parseRuleGroup(model.item, group, { allow, ...options })

const filterModel = (each, options?) => agGrid({ filterModel: each }, options)
const item = (each, options?) => muiGrid({ filterModel: { items: [each] } }, options)
const columnFilter = (each, options?) => tanStack({ columnFilters: [each] }, options)
const rule = (each, options?) => ruleGroup({ combinator: 'and', rules: [each] }, options)

function refusalOf(read: () => unknown): PredikitError {
  try {
    read()
  } catch (error) {
    if (error instanceof PredikitError) return error
    throw error
  }
  throw new Error('It was accepted.')
}

test.each<[string, string, (sent: any) => unknown, unknown]>([
  ['', 'not JSON', agGrid, '{'],
  ['', 'plain object', agGrid, new URLSearchParams('startRow=1')],
  ['', "not the grid's request", muiGrid, { items: [] }],
  ['endRow', 'end before they start', agGrid, { startRow: 5, endRow: 4 }],
  ['startRow', 'whole number', agGrid, { startRow: -1 }],
  ['groupKeys', 'Grouping', agGrid, { startRow: 0, groupKeys: ['a'] }],
  ['pivotMode', 'pivoting', agGrid, { startRow: 0, pivotMode: true }],
  ['sortModel.0.sort', 'not a direction', agGrid, { sortModel: [{ colId: 'qty', sort: 'up' }] }],
  ['sortModel.0.colId', 'cannot be sorted', agGrid, { sortModel: [{ colId: 'parent', sort: 'asc' }] }],
  ['filterModel.name.type', 'Did you mean "contains"', filterModel, { name: { type: 'contain' } }],
  ['filterModel.name.type', 'not a filter', filterModel, { name: { type: 'constructor' } }],
  [
    'filterModel.qty.filterType',
    'does not suit',
    filterModel,
    { qty: { filterType: 'text', type: 'equals' } },
  ],
  ['filterModel.qty.filter', 'not a number', filterModel, { qty: { type: 'equals', filter: 'x' } }],
  ['filterModel.qty.conditions', 'an array', filterModel, { qty: { operator: 'OR', condition1: {} } }],
  ['filterModel.seen.dateFrom', 'a date', filterModel, { seen: { type: 'equals', dateFrom: '2024-02-30' } }],
  ['filterModel.children', 'a relation', filterModel, { children: { type: 'blank' } }],
  ['filterModel.children.qty', 'collection', filterModel, { 'children.qty': { type: 'blank' } }],
  ['filterModel.__proto__', 'Unknown field', agGrid, '{"filterModel":{"__proto__":{"type":"blank"}}}'],
  ['__proto__', 'no place', tanStack, '{"__proto__":{"sorting":[]}}'],
  ['start', 'whole number', muiGrid, { start: 'cursor', end: 9 }],
  [
    'filterModel.quickFilterValues',
    'option search',
    muiGrid,
    { filterModel: { items: [], quickFilterValues: ['a'] } },
  ],
  ['filterModel.logicOperator', 'way to join', muiGrid, { filterModel: { items: [], logicOperator: 'xor' } }],
  ['filterModel.items.0.operator', 'of a number column', item, { field: 'qty', operator: 'contains' }],
  ['filterModel.items.0.value', 'Give text', item, { field: 'name', operator: 'equals', value: {} }],
  ['filterModel.items.0.constructor', 'no place', item, { field: 'name', constructor: {} }],
  ['globalFilter', 'option search', tanStack, { globalFilter: 'a' }],
  ['pagination.pageSize', 'whole number', tanStack, { pagination: { pageIndex: 2 } }],
  ['grouping', 'Grouping', tanStack, { sorting: [], grouping: ['name'] }],
  ['columnFilters.0.value', 'an array', columnFilter, { id: 'qty', value: 5 }],
  ['columnFilters.0.value', 'two ends', columnFilter, { id: 'qty', value: [1, 2, 3] }],
  ['columnFilters.0.value.1', 'a date', columnFilter, { id: 'seen', value: ['', 'soon'] }],
  ['rules', 'an array', ruleGroup, {}],
  ['rules.1', 'must follow', ruleGroup, { rules: [{ rules: [] }, 'and'] }],
  ['rules.1', 'not a combinator', ruleGroup, { rules: [{ rules: [] }, 'nand', { rules: [] }] }],
  ['rules.0.not', 'true or false', rule, { not: 'false', rules: [{ field: 'qty', operator: 'null' }] }],
  ['rules.0.value', 'not a number', rule, { field: 'qty', operator: '=', value: '' }],
  ['rules.0.value', 'undefined', rule, { field: 'qty', operator: '=' }],
  [
    'rules.0.valueSource',
    'supported source',
    rule,
    { field: 'qty', operator: '=', valueSource: 'parameter' },
  ],
  ['rules.0.lhs', 'Expressions', rule, { field: 'qty', operator: '=', value: 1, lhs: {} }],
  [
    'rules.0.field',
    'not a collection',
    rule,
    { field: 'qty', match: { mode: 'some' }, value: { rules: [] } },
  ],
])('at "%s": %s', (path, message, read, sent) => {
  const { code, issues } = refusalOf(() => read(sent))
  expect([code, issues[0].path!.join('.'), issues[0].message]).toEqual([
    'input',
    path,
    expect.stringContaining(message),
  ])
})

test.each<[string, (field: string) => unknown]>([
  ['an AG Grid filter', field => filterModel({ [field]: { type: 'blank' } })],
  ['an advanced filter', colId => filterModel({ filterType: 'text', colId, type: 'blank' })],
  ['an AG Grid sort', colId => agGrid({ sortModel: [{ colId, sort: 'asc' }] })],
  ['a MUI item', field => item({ field, operator: 'isEmpty' })],
  ['a MUI sort', field => muiGrid({ sortModel: [{ field, sort: 'asc' }] })],
  ['a TanStack filter', id => columnFilter({ id, value: 'a' })],
  ['a TanStack sort', id => tanStack({ sorting: [{ id }] })],
  ['a rule', field => rule({ field, operator: 'null' })],
  ["a rule's other field", value => rule({ field: 'name', operator: '=', value, valueSource: 'field' })],
  [
    'a rule on elements',
    field =>
      rule({ field: 'children', match: { mode: 'all' }, value: { rules: [{ field, operator: 'null' }] } }),
  ],
])('in %s, a hidden field is as unknown as one that does not exist', (_, read) => {
  for (const prefix of ['', 'parent.']) {
    const [hidden, unknown] = ['code', 'cxdx'].map(name => refusalOf(() => read(prefix + name)).message)
    expect(hidden).toContain('Unknown field')
    expect(hidden.replaceAll('code', 'cxdx')).toBe(unknown)
  }
})

describe('a limit error ends', () => {
  const blank = { field: 'name', operator: 'null' }
  const cyclic = (object: any, list: string) => Object.assign(object, { [list]: [object, object] })
  /** A few objects that stand for 2^60. */
  const doubled = (wrap: (parts: unknown[]) => object) =>
    Array.from({ length: 60 }).reduce(part => wrap([part, part]), wrap([]))
  const loop: any = { field: 'children', match: { mode: 'some' } }
  loop.value = { rules: [loop] }

  test.each<[string, () => unknown]>([
    ['a cyclic group', () => ruleGroup(cyclic({ combinator: 'or' }, 'rules'))],
    ['a cyclic match', () => rule(loop, { allow: 'all' })],
    ['a cyclic join', () => filterModel(cyclic({ filterType: 'join', type: 'OR' }, 'conditions'))],
    ['a cyclic multi filter', () => filterModel({ name: cyclic({ filterType: 'multi' }, 'filterModels') })],
    ['shared empty groups', () => ruleGroup(doubled(rules => ({ combinator: 'and', rules })))],
    [
      'shared empty joins',
      () => filterModel(doubled(conditions => ({ filterType: 'join', type: 'AND', conditions }))),
    ],
    ['a huge sparse array', () => muiGrid({ filterModel: { items: new Array(2 ** 32 - 1) } })],
    ['many skipped items', () => muiGrid({ filterModel: { items: Array(5000).fill({ field: 'name' }) } })],
    [
      'many rules',
      () => ruleGroup({ combinator: 'or', rules: [blank, blank, blank] }, { limits: { conditions: 2 } }),
    ],
    ['a long list in text', () => rule({ field: 'qty', operator: 'in', value: '1,'.repeat(10_001) })],
    ['long text', () => columnFilter({ id: 'name', value: ' '.repeat(100_001) })],
    ['long JSON', () => agGrid(' '.repeat(100_001))],
    ['a long path', () => item({ field: `${'parent.'.repeat(9000)}name` }, { allow: 'all' })],
    ['many sort keys', () => tanStack({ sorting: Array(33).fill({ id: 'qty' }) })],
    ['too many rows', () => agGrid({ startRow: 100, endRow: 201 })],
    ['too many rows with an inclusive end', () => muiGrid({ start: 0, end: 100 })],
    ['a page too far out', () => tanStack({ pagination: { pageIndex: 2 ** 52, pageSize: 100 } })],
  ])('%s', (_, read) => {
    const { code, issues, message } = refusalOf(read)
    expect([code, issues[0].path]).toEqual(['limit', expect.any(Array)])
    expect(message.length).toBeLessThan(400)
  })
})

test('strictEncoding refuses a lost character', () => {
  const sent = { field: 'name', operator: 'contains', value: 'caf\ufffd' }
  for (const read of [item, rule]) {
    expect(() => read(sent)).not.toThrow()
    expect(refusalOf(() => read(sent, { strictEncoding: true })).message).toContain('lost on the way')
  }
})

test.each<[string, any, object]>([
  ['no option "timezone"', agGrid, { timezone: 'UTC' }],
  ['time zone "Mars"', muiGrid, { timeZone: 'Mars' }],
  ['now is', tanStack, { now: '2024-01-01' }],
  ['where', agGrid, { where: undefined }],
  ['as maxPageSize', agGrid, { maxPageSize: undefined }],
  ['as order', muiGrid, { order: 'index' }],
  ['as firstDayOfWeek', agGrid, { firstDayOfWeek: 7 }],
  ['no option "inclusive"', agGrid, { filterParams: { inclusive: true } }],
  ['as caseSensitive', agGrid, { columns: { name: { caseSensitive: 'no' } } }],
  ['no path that allow admits', agGrid, { columns: { label: { field: 'code' } } }],
  ['no path that allow admits', muiGrid, { search: ['code'] }],
  ['cannot search "seen"', muiGrid, { search: ['seen'] }],
  ['cannot search "price"', tanStack, { search: ['price'] }],
  ['as filterFn', tanStack, { version: 8, columns: { seen: { filterFn: 'inDateRange' } } }],
  ['as version', tanStack, { version: 7 }],
  ['no option "maxPageSize"', ruleGroup, { maxPageSize: 5 }],
])("a program's mistake is misuse, whatever was sent: %s", (message, read, options) => {
  expect(refusalOf(() => read({}, options))).toMatchObject({
    code: 'misuse',
    message: expect.stringContaining(message),
  })
})
