import { defineForm } from 'predikit/input'
import { describe, expect, test } from 'vitest'
import { idsWhere, model, targets, useStaff } from '../staff.js'

const words =
  '26 0 1 2 06 00 000001 260 648 2147483648 922 807 9223372036854775808 2600000000000000001 ann 50'.split(' ')

describe.each(targets)('in %s', target => {
  const staff = useStaff(target)

  test.each([[['id', 'name']], [['age']], [['account']]])(
    'a search over %j finds digits in whole numbers',
    async field => {
      const form = defineForm(model.person, { q: { field, op: 'search' } } as any)
      for (const q of [...words, '1'.repeat(25)])
        expect(await staff.where(form.parse({ q })), q).toEqual(
          idsWhere(person => field.some(name => `${person[name] ?? ''}`.toLowerCase().includes(q))),
        )
    },
  )
})
