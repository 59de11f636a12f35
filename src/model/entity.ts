import { fail } from '../errors/error.js'
import type { LambdaNode, Node } from '../tree/nodes.js'
import type { FieldType, Typing } from '../values/types.js'
import type { DateStorage } from './definition.js'

/** The `storage` of a field that is no date. See `FieldDefinition`. */
export type Encoding = 'binary' | 'padded' | 'single' | 'year' | 'json' | 'smallint'

/** The typing of a list or of JSON. */
export interface NestedTyping extends Typing {
  /** A list's elements, as rows with the fields `value` and `place`. */
  readonly elements?: Entity
  /** The declared members of JSON, as fields. */
  readonly members?: Entity
}

/** A field of an entity. It is also the `typing` of the nodes that read it. */
export interface Field extends NestedTyping {
  /** As declared. */
  readonly type: FieldType
  /** As predicates name it. */
  readonly name: string
  /** The entity that has it. */
  readonly entity: Entity
  /** As SQL names it. */
  readonly column: string
  /** See `ColumnFacts`. */
  readonly collation: 'default' | 'binary' | undefined
  /** See `ColumnFacts`. */
  readonly charset: 'utf8mb4' | undefined
  /** See `ColumnFacts`. */
  readonly storage: DateStorage | undefined
  /** See `ColumnFacts`. */
  readonly caseless?: 'native' | 'lower' | undefined
  /** See `ColumnFacts`. */
  readonly indexed?: boolean | undefined
  /** How the column holds the value, where that is not the plain way. */
  readonly encoding?: Encoding
  /** The database's text for each label of an enum, where some differ. */
  readonly stored?: ReadonlyMap<string, string>
}

/** The typing of a row or a collection of an entity. */
export interface RowTyping extends Typing {
  /** The entity of the rows. */
  readonly target: Entity
}

/** A to-one (`row`) or to-many (`rows`) relation. It is also the `typing` of the nodes that follow it. */
export interface Relation extends RowTyping {
  /** To one, or to many. */
  readonly type: 'row' | 'rows'
  /** As predicates name it. */
  readonly name: string
  /** The entity that has it. */
  readonly entity: Entity
  /** My fields, paired by position with `theirs`, or with the join table's `from` columns. */
  readonly mine: readonly Field[]
  /** Their fields, paired by position with `mine`, or with the join table's `to` columns. */
  readonly theirs: readonly Field[]
  /** The to-one row always exists, though a scope can still hide it. */
  readonly required?: boolean
  /** The join table of a many-to-many relation, and its columns. */
  readonly through:
    { readonly table: string; readonly from: readonly string[]; readonly to: readonly string[] } | undefined
}

/**
 * One entity of a model, such as `model.track`.
 *
 * @example
 * ```ts
 * model.track.fields.get('id')?.column // => 'TrackId'
 * ```
 */
export interface Entity<D = unknown, Name = unknown> {
  /** Carries the types. It does not exist at run time. */
  readonly '~entity': [D, Name]
  /** Its key in the model. */
  readonly name: string
  /** With a schema before a dot, if it has one. */
  readonly table: string
  /** See `EntityDefinition`. */
  readonly foreign?: boolean
  /** Its rows are the elements of a list, and it has no table. */
  readonly isList?: true | undefined
  /** The fields that identify a row. */
  readonly key: readonly Field[]
  /** By name. */
  readonly fields: ReadonlyMap<string, Field>
  /** By name. */
  readonly relations: ReadonlyMap<string, Relation>
  /** Computed members, expanded but not bound. */
  readonly computed: ReadonlyMap<string, LambdaNode>
  /** @internal The relations that have this entity's table for their join table. */
  readonly joins: readonly string[]
  /** The model that the entity belongs to. */
  readonly model: AnyModel
}

/** A model whose entities are known by name and type. */
export type Model<D> = { readonly [Name in keyof D]: Entity<D, Name> }

/**
 * The definition of a model. An interface that extends it gives it a name, which compile errors show in its place.
 *
 * @example
 * ```ts
 * interface Music extends DefinitionOf<typeof model> {}
 * const music: Model<Music> = model
 * ```
 */
export type DefinitionOf<M extends AnyModel> = M[keyof M]['~entity'][0]

/** Any model. */
export type AnyModel = Readonly<Record<string, Entity>>

/**
 * The model's field that a bound node reads, if it reads one.
 *
 * @example
 * ```ts
 * walk(prepare(isLong, { entity: model.track }), node => console.log(fieldOf(node)?.column))
 * ```
 */
export function fieldOf(node: Node): Field | undefined {
  return node.kind === 'field' && 'column' in node.typing ? (node.typing as Field) : undefined
}

/**
 * The model's relation that a bound node follows, if it follows one.
 *
 * @example
 * ```ts
 * walk(prepare(longRock, { entity: model.track }), node => console.log(relationOf(node)?.target.table))
 * ```
 */
export function relationOf(node: Node): Relation | undefined {
  return node.kind === 'field' && 'theirs' in node.typing ? (node.typing as Relation) : undefined
}

/**
 * The entity of a bound row or collection.
 *
 * @example
 * ```ts
 * targetOf(prepare(isLong, { entity: model.track }).parameters[0]!)?.table // => 'Track'
 * ```
 */
export function targetOf(node: Node): Entity | undefined {
  return (node.typing as Partial<RowTyping>).target
}

/** The field that stands for each value of a list, filtered or not. */
export function elementOf(typing: Typing): Field | undefined {
  const { elements, target } = typing as NestedTyping & Partial<RowTyping>
  return (elements ?? (target?.isList && target))?.fields.get('value')
}

/** Refuses a whole model, or a name, where an entity belongs. */
export function checkEntity(entity: Entity): Entity {
  if (!((entity as Partial<Entity> | null | undefined)?.fields instanceof Map)) {
    fail('misuse', 'An entity was expected. Give one of a model, such as model.track.')
  }
  return entity
}
