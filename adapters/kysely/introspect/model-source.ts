import { defineModel } from 'predikit'
import { checkOptionNames, misuse } from '../../../src/internal.js'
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

const isTypeName = (name: unknown): boolean =>
  typeof name === 'string' && /^(?!(Model|DefinitionOf)$)[A-Z][A-Za-z\d]*$/.test(name)

/**
 * Writes what `introspect` found as a TypeScript module that exports `model`. The notes become comments.
 * With a `typeName`, compile errors show that name, and do not spell the model out.
 *
 * @example
 * ```ts
 * const source = modelSource(await introspect(db, { dialect: 'sqlite', complete: true }))
 * source.includes('export const model = defineModel({') // => true
 * ```
 */
export function modelSource(
  found: Introspection,
  options: { readonly typeName?: string | undefined } = {},
): string {
  checkOptionNames(options, ['typeName'], 'modelSource()')
  const { typeName } = options
  if (typeName !== undefined && !isTypeName(typeName))
    misuse(
      "modelSource() takes a typeName such as 'Shop': a capital, then letters and digits, and not Model or DefinitionOf.",
    )
  const { definition, notes } = { ...found }
  if (!definition || !Array.isArray(notes))
    misuse('modelSource() takes the result of introspect(). Did you await it?')
  // After this, the definition holds only text, booleans, arrays and objects, but for its computed members.
  defineModel(definition)
  if (Object.values(definition).some(entity => entity.computed))
    misuse('modelSource() cannot write computed members. Add them with withComputed().')
  const comments = found.notes.map(note => `// - ${escapeInvisible(note)}\n`).join('')
  const heading = `// Written by predikit's modelSource() from a live database.\n${comments}\n`
  const defined = `defineModel(${printed(definition, '', 0)})`
  if (!typeName)
    return `${heading}import { defineModel } from 'predikit'\n\nexport const model = ${defined}\n`
  return `${heading}import { defineModel, type DefinitionOf, type Model } from 'predikit'

const defined = ${defined}

export interface ${typeName} extends DefinitionOf<typeof defined> {}
export const model: Model<${typeName}> = defined
`
}
