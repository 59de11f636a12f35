import type { CatalogueColumn, CatalogueTable, ForeignKey } from './catalogue.js'
import type { FoundEntity, IntrospectionContext } from './entities.js'
import { anyOrphan } from './rows.js'

const columnOf = ({ columns }: CatalogueTable, name: string): CatalogueColumn =>
  columns.find(column => column.name === name)!

/** Whether each row of `owner` is proven to have the row that this foreign key refers to. */
export async function isRequired(
  context: IntrospectionContext,
  owner: FoundEntity,
  key: ForeignKey,
  target: FoundEntity,
): Promise<boolean> {
  if (!key.enforced) return false
  const alwaysJoins = key.columns.every((name, i) => {
    const [own, referenced] = [columnOf(owner.table, name), columnOf(target.table, key.references[i]!)]
    if (own.nullable || owner.fields.get(name)!.nullable) return false
    // A key of 'a' may refer to 'A', which a join under the other column's collation would not find.
    // MySQL alone demands one collation of both columns.
    const isExact = ({ field }: CatalogueColumn): boolean => field?.type !== 'text' || !!field.collation
    return context.dialect === 'mysql' || (isExact(own) && isExact(referenced))
  })
  if (!alwaysJoins) return false
  return key.enforced === 'allRows' || !(await anyOrphan(context, owner.table, key, target.table))
}
