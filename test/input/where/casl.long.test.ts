import { readFileSync } from 'node:fs'
import { createMongoAbility, subject } from '@casl/ability'
import { rulesToCondition } from '@casl/ability/extra'
import { transformSync } from 'esbuild'
import fc from 'fast-check'
import * as predikit from 'predikit'
import { parseWhere } from 'predikit/input'
import sift from 'sift'
import { describe, expect, test } from 'vitest'
import { documents, idsWhere, model, targets, useStaff } from '../staff.js'
import { filter } from './filters.js'

/** The recipe, taken from the manual, so that what is tested is what readers copy. */
function recipe() {
  const page = readFileSync(new URL('../../../docs/reference/object-filters.md', import.meta.url), 'utf8')
  const { code } = transformSync(/^function permitted[^]*?^}/m.exec(page)![0], { loader: 'ts' })
  const imports = { ...predikit, parseWhere, rulesToCondition }
  return new Function(...Object.keys(imports), `return ${code}`)(...Object.values(imports))
}
const permitted = recipe()

const rulesOf = (conditions: fc.Arbitrary<object>) =>
  fc.array(
    fc.record(
      {
        action: fc.constantFrom('read', 'read', 'manage', 'update'),
        subject: fc.constantFrom('person', 'person', 'all', 'pet'),
        inverted: fc.boolean(),
        conditions,
        fields: fc.constantFrom(undefined, undefined, undefined, ['name']),
      },
      { requiredKeys: ['action', 'subject'] },
    ),
    { maxLength: 6 },
  )

const hasEmptyAll = (where: object) => JSON.stringify(where).includes('"$all":[]')
/** What CASL's own matcher reads as MongoDB does. */
const equalities = fc.constantFrom<object>(
  { active: true },
  { name: null },
  { age: { $ne: 26 }, active: false },
  { name: { $in: ['Ann', '', 'a_b'] } },
  { age: { $nin: [0, 1] } },
  { 'pets.kind': 'cat' },
  { pets: { $elemMatch: { kind: 'dog', age: 26 } } },
)

const rows = documents.map(row => subject('person', { ...row }))
const allowed = ability => rows.filter(row => ability.can('read', row)).map(({ id }) => id)

describe.each(targets)('in %s', target => {
  const staff = useStaff(target)

  test.each([
    ['sift', filter.filter(where => !hasEmptyAll(where)), { conditionsMatcher: sift }],
    ['its own matcher', equalities, {}],
  ])('the predicate and the scope agree with ability.can under %s', async (_, conditions, options) => {
    let partial = 0
    for (const rules of fc.sample(rulesOf(conditions), { seed: 16, numRuns: 400 })) {
      const ability = createMongoAbility(rules as any, options as any)
      const expected = allowed(ability)
      const readable = permitted(ability, 'read', model.person)
      expect(await staff.where(readable)).toEqual(expected)
      const scopes = { person: readable }
      expect(await staff.where(predikit.matchAll(), scopes)).toEqual(expected)
      expect(await staff.where(p => p.manager.isNotNull(), scopes)).toEqual(
        idsWhere(({ id, managerId }) => expected.includes(id) && expected.includes(managerId)),
      )
      if (expected.length % rows.length) partial++
    }
    expect(partial).toBeGreaterThan(100)
  })
})

test("CASL's own matcher differs where the manual says so", () => {
  const can = (conditions, row) =>
    createMongoAbility([{ action: 'read', subject: 'person', conditions }]).can(
      'read',
      subject('person', row),
    )
  expect(can({ age: { $lt: 2 } }, { age: null })).toBe(true)
  expect(can({ $or: [{ age: 1 }] }, { age: 1 })).toBe(false)
})
