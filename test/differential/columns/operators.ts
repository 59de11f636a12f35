// Operators of our own. Some rules give a result without an operand or lack parentheses, which must not matter.
import { defineOperator } from 'predikit'

const everywhere = rule => ({ sqlite: rule, postgres: rule, mysql: rule })

const equality = {
  result: 'boolean',
  memory: (a, b) => a === b,
  sql: everywhere((sql, a, b) => sql`${a} = ${b}`),
} as const

export const ownOperators = {
  hasBits: defineOperator('hasBits', {
    operands: ['integer', 'integer'],
    result: 'boolean',
    memory: (flags, bits) => (flags & bits) === bits,
    sql: {
      ...everywhere(
        (sql, flags, bits) => sql`(cast(${flags} as integer) & cast(${bits} as integer)) = ${bits}`,
      ),
      mysql: (sql, flags, bits) => sql`(cast(${flags} as signed) & cast(${bits} as signed)) = ${bits}`,
    },
  }),
  outside: defineOperator('outside', {
    operands: ['float', 'float', 'float'],
    result: 'boolean',
    memory: (value, low, high) => value < low || value > high,
    sql: everywhere((sql, value, low, high) => sql`coalesce(${value}, 0) < ${low} or ${value} > ${high}`),
  }),
  isAbove: defineOperator('isAbove', {
    operands: ['integer', 'integer'],
    result: 'boolean',
    memory: (value, limit) => value > limit,
    sql: everywhere((sql, value, limit) => sql`${value} > ${limit}`),
  }),
  isSameTime: defineOperator('isSameTime', { operands: ['time', 'time'], ...equality }),
  isSameUuid: defineOperator('isSameUuid', { operands: ['uuid', 'uuid'], ...equality }),
  hasTwoCharacters: defineOperator('hasTwoCharacters', {
    operands: ['text'],
    result: 'boolean',
    memory: text => /^..$/su.test(text),
    sql: everywhere((sql, text) => sql`${text} like '__'`),
  }),
  isMorning: defineOperator('isMorning', {
    operands: ['time'],
    result: 'boolean',
    memory: time => time < '12:00',
    sql: everywhere((sql, time) => sql`${time} < '12:00'`),
  }),
  byteCount: defineOperator('byteCount', {
    operands: ['bytes'],
    result: 'integer',
    memory: bytes => bytes.length,
    sql: everywhere((sql, bytes) => sql`coalesce(length(${bytes}), 0)`),
  }),
  opaqueSize: defineOperator('opaqueSize', {
    operands: ['opaque'],
    result: 'integer',
    memory: value => (value as string).length,
    sql: everywhere((sql, value) => sql`length(${value})`),
  }),
  bracketed: defineOperator('bracketed', {
    operands: ['text'],
    result: 'text',
    memory: text => `[${text}]`,
    sql: {
      ...everywhere((sql, text) => sql`concat('[', ${text}, ']')`),
      postgres: (sql, text) => sql`'[' || ${text} || ']'`,
    },
  }),
  halfUnlessOne: defineOperator('halfUnlessOne', {
    operands: ['integer'],
    result: 'float',
    memory: number => (number === 1 ? null : number / 2),
    sql: everywhere((sql, number) => sql`nullif(${number}, 1) * 0.5`),
  }),
}
