import { defineModel } from 'predikit'
import { misuse } from '../../../src/internal.js'
import type { Introspection } from './introspect.js'

const WIDTH = 110

/** Line breaks of every kind, and what an editor would hide or reorder. */
const NEEDS_ESCAPE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu

function escapeInvisible(text: string): string {
  return text.replace(NEEDS_ESCAPE, character => `\\u{${character.codePointAt(0)!.toString(16)}}`)
}

function stringLiteral(text: string): string {
  return `'${escapeInvisible(text.replace(/['\\]/g, '\\$&'))}'`
}

function property(name: string): string {
  // Even in quotes, this name would set the prototype.
  if (name === '__proto__') return `[${stringLiteral(name)}]`
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : stringLiteral(name)
}

/** A value on one line if that fits after `used` characters, and else a member on each line. */
function printed(value: unknown, indent: string, used: number): string {
  if (typeof value === 'string') return stringLiteral(value)
  if (typeof value === 'boolean') return `${value}`
  const isList = Array.isArray(value)
  const members = Object.entries(value as object)
    .filter(([, member]) => member !== undefined)
    .map(([name, member]: [string, unknown]) => [isList ? '' : `${property(name)}: `, member] as const)
  const inner = `${indent}  `
  const lines = members.map(([label, member]) => label + printed(member, inner, inner.length + label.length))
  const flat = isList ? `[${lines.join(', ')}]` : lines.length ? `{ ${lines.join(', ')} }` : '{}'
  if (indent && used + flat.length < WIDTH && !flat.includes('\n')) return flat
  return `${isList ? '[' : '{'}\n${lines.map(line => `${inner}${line},\n`).join('')}${indent}${isList ? ']' : '}'}`
}

/**
 * Writes what `introspect` found as a TypeScript module that exports `model`. The notes become comments.
 *
 * @example
 * ```ts
 * const source = modelSource(await introspect(db, { dialect: 'sqlite', complete: true }))
 * source.includes('export const model = defineModel({') // => true
 * ```
 */
export function modelSource(found: Introspection): string {
  const { definition, notes } = { ...found }
  if (!definition || !Array.isArray(notes))
    misuse('modelSource() takes the result of introspect(). Did you await it?')
  // After this, the definition holds only text, booleans, arrays and objects, but for its computed members.
  defineModel(definition)
  if (Object.values(definition).some(entity => entity.computed))
    misuse('modelSource() cannot write computed members. Add them with withComputed().')
  const comments = found.notes.map(note => `// - ${escapeInvisible(note)}\n`).join('')
  return (
    `// Written by predikit's modelSource() from a live database.\n${comments}\n` +
    `import { defineModel } from 'predikit'\n\nexport const model = defineModel(${printed(definition, '', 0)})\n`
  )
}
