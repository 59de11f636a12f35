import type { Bindable, Join, Sql, TableName } from './fragment.js'

/** How a host writes the pieces of SQL that are not plain text. */
export interface Writer {
  text(text: string): void
  name(name: string): void
  value(value: Bindable): void
  /** Takes over a column of the host's own table, if it returns true. */
  rootColumn?(name: string): boolean
  /** The host's name for an alias of a subquery. */
  alias?(name: string): string
}

export function writeTable({ schema, name }: TableName, writer: Writer): void {
  if (schema !== undefined) {
    writer.name(schema)
    writer.text('.')
  }
  writer.name(name)
}

function writeAlias({ name }: TableName, writer: Writer): void {
  writer.name(writer.alias?.(name) ?? name)
}

/** `table as alias`. */
export function writeJoined({ table, alias }: Join, writer: Writer): void {
  writeTable(table, writer)
  writer.text(' as ')
  writeAlias(alias, writer)
}

export function writeJoin(join: Join, writer: Writer): void {
  writer.text(join.alias.optional ? ' left join ' : ' join ')
  writeJoined(join, writer)
  writer.text(' on ')
  write(join.on, writer)
}

/** Spells a fragment out, for hosts that need no structure of subqueries. */
export function write(fragment: Sql, writer: Writer): void {
  switch (fragment.kind) {
    case 'value':
      return writer.value(fragment.value)
    case 'column':
      if (fragment.table.root && writer.rootColumn?.(fragment.name)) return
      if (fragment.table.root) writeTable(fragment.table, writer)
      else writeAlias(fragment.table, writer)
      writer.text('.')
      return writer.name(fragment.name)
    case 'text':
      fragment.parts.forEach((part, i) => {
        writer.text(fragment.strings[i]!)
        write(part, writer)
      })
      return writer.text(fragment.strings.at(-1)!)
    case 'subquery':
      writer.text('(select ')
      write(fragment.select, writer)
      fragment.from.forEach(([source, alias], i) => {
        writer.text(i ? ', ' : ' from ')
        if ('kind' in source) write(source, writer)
        else writeTable(source, writer)
        writer.text(' as ')
        writeAlias(alias, writer)
      })
      for (const join of fragment.joins) writeJoin(join, writer)
      writer.text(' where ')
      write(fragment.where, writer)
      if (fragment.tail) {
        writer.text(' ')
        write(fragment.tail, writer)
      }
      return writer.text(')')
  }
}
