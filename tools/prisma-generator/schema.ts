// The parts that we read of what Prisma sends a generator. They are the same in Prisma 6 and 7.

export interface PrismaField {
  readonly name: string
  readonly dbName?: string | null
  readonly kind: 'scalar' | 'enum' | 'object' | 'unsupported'
  readonly type: string
  /** `@db.Char(4)` is `['Char', ['4']]`. */
  readonly nativeType?: readonly [name: string, args: readonly string[]] | null
  readonly isList: boolean
  readonly isRequired: boolean
  readonly isId: boolean
  readonly isUnique: boolean
  readonly relationName?: string
  readonly relationFromFields?: readonly string[]
  readonly relationToFields?: readonly string[]
}

export interface PrismaModel {
  readonly name: string
  readonly dbName: string | null
  readonly schema?: string | null
  readonly fields: readonly PrismaField[]
  readonly primaryKey: { readonly fields: readonly string[] } | null
  readonly uniqueFields: readonly (readonly string[])[]
}

export interface PrismaEnum {
  readonly name: string
  readonly values: readonly { readonly name: string; readonly dbName: string | null }[]
}

export interface Datamodel {
  readonly models: readonly PrismaModel[]
  readonly enums: readonly PrismaEnum[]
  readonly indexes?: readonly {
    readonly model: string
    readonly type: string
    readonly fields: readonly { readonly name: string }[]
  }[]
}

export interface GenerateRequest {
  readonly generator: {
    readonly output: { readonly value: string }
    readonly config: Readonly<Record<string, unknown>>
  }
  readonly datasources: readonly { readonly activeProvider: string; readonly url?: unknown }[]
  /** The text of the schema. */
  readonly datamodel: string
  readonly dmmf: { readonly datamodel: Datamodel }
}
