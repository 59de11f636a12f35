import fc from 'fast-check'
import { values } from '../staff.js'

// Random filter objects over the people of staff.ts.

const escape = (text: string) => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
const entry = (key: string, value: fc.Arbitrary<unknown>) => value.map(each => ({ [key]: each }))
const merged = (part: fc.Arbitrary<object>) =>
  fc.array(part, { minLength: 1, maxLength: 2 }).map(parts => Object.assign({}, ...parts))

const pattern = fc
  .tuple(
    fc.constantFrom('', '^'),
    fc.constantFrom('', 'a', 'an', 'Ann', 'É', '.', '%', '_', '\\', '$', 'cat', 'b'),
    fc.constantFrom('', '$'),
  )
  .map(([start, text, end]) => start + escape(text) + end)
const flags = fc.constantFrom('', 'i')
const regExp = fc.tuple(pattern, flags).map(([source, flag]) => new RegExp(source, flag))

function condition(field: string) {
  const value = fc.constantFrom(...values[field])
  const isText = field === 'name' || field === 'kind'
  const comparisons = field === 'active' ? ['$eq', '$ne'] : ['$eq', '$ne', '$gt', '$gte', '$lt', '$lte']
  const operator = fc.oneof(
    ...comparisons.map(op => entry(op, value)),
    ...['$in', '$nin'].map(op => entry(op, fc.array(value, { maxLength: 3 }))),
    entry('$all', fc.array(value, { maxLength: 2 })),
    entry('$exists', fc.boolean()),
    ...(isText
      ? [
          fc.record({ $regex: pattern, $options: flags }, { noNullPrototype: true }),
          entry('$in', fc.tuple(regExp, value)),
        ]
      : []),
  )
  return fc.oneof(
    value,
    merged(operator),
    merged(operator),
    entry('$not', operator),
    ...(isText ? [regExp] : []),
  )
}

const fieldsUnder = (prefix: string, fields: string[]) =>
  fields.map(field => entry(prefix + field, condition(field)))

const logic = (inner: fc.Arbitrary<object>) =>
  fc.oneof(...['$and', '$or', '$nor'].map(op => entry(op, fc.array(inner, { minLength: 1, maxLength: 3 }))))

const petTest = merged(fc.oneof(...fieldsUnder('', ['kind', 'age'])))
const ofCollection = fc.oneof(
  entry('$size', fc.nat(3)),
  entry('$elemMatch', fc.oneof(petTest, logic(petTest))),
  entry('$all', fc.array(entry('$elemMatch', petTest), { minLength: 1, maxLength: 2 })),
  entry('$exists', fc.boolean()),
  entry('$ne', fc.constantFrom(null, [])),
)

export const ownTest = merged(fc.oneof(...fieldsUnder('', ['name', 'age', 'score', 'active', 'seen'])))

const test = fc.oneof(
  { arbitrary: ownTest, weight: 4 },
  ...['manager.', 'manager.manager.'].map(prefix => fc.oneof(...fieldsUnder(prefix, ['name', 'age']))),
  ...['pets.', 'pets.', 'manager.pets.'].map(prefix => fc.oneof(...fieldsUnder(prefix, ['kind', 'age']))),
  ...['pets', 'manager.pets'].map(path => entry(path, fc.oneof(ofCollection, entry('$not', ofCollection)))),
  entry('manager', fc.constantFrom(null, { $ne: null }, { $exists: true })),
)

export const filter = fc.oneof(test, test, logic(test), logic(fc.oneof(test, logic(test))))
