import ts from 'typescript'

/** The way from a type to something that it has lost, or nothing. */
type Loss = string | undefined

const { TypeFlags, SymbolFlags, ObjectFlags } = ts

/** These mean nothing until they get their type arguments. The released program tests what they then give. */
const DEFERRED =
  TypeFlags.Index | TypeFlags.IndexedAccess | TypeFlags.TemplateLiteral | TypeFlags.StringMapping
const ANYTHING = TypeFlags.Any | TypeFlags.Unknown

/** A generic type can unfold for ever. */
const DEEPEST = 40

const isOptional = (member: ts.Symbol) => !!(member.flags & SymbolFlags.Optional)

/** The compiler numbers each unique symbol in a member's name. */
const nameOf = (member: ts.Symbol) => member.name.replace(/^__@(\w+)@\d+$/, '[$1]')

function isInternal(node: ts.Node | undefined): boolean {
  return !!node && node.getFullText().slice(0, node.getLeadingTriviaWidth()).includes('@internal')
}

function firstLoss<T>(items: readonly T[], lossOf: (item: T, index: number) => Loss): Loss {
  for (const [index, item] of items.entries()) {
    const loss = lossOf(item, index)
    if (loss) return loss
  }
}

const at = (step: string, loss: Loss): Loss => loss && step + loss

/**
 * Finds the members, overloads, parameters and union members of a released type that its successor lacks.
 * Assignability cannot tell: it lets optional members go, and rejects every copy of a conditional type.
 * The names of types play no part, so a private one may be renamed, split or inlined.
 */
export class TypeComparison {
  readonly #checker: ts.TypeChecker
  readonly #report: ts.SourceFile
  readonly #known = new Map<ts.Type, Map<ts.Type, Loss>>()
  #depth = 0

  constructor(checker: ts.TypeChecker, report: ts.SourceFile) {
    this.#checker = checker
    this.#report = report
  }

  loss(old: ts.Type, now: ts.Type): Loss {
    if (old === now || this.#depth > DEEPEST) return undefined
    const known = this.#known.get(old) ?? new Map<ts.Type, Loss>()
    if (known.has(now)) return known.get(now)
    // A type that mentions itself counts as kept there.
    this.#known.set(old, known.set(now, undefined))
    this.#depth++
    const loss = this.#aliasLoss(old, now)
    this.#depth--
    known.set(now, loss)
    return loss
  }

  /** Two uses of generic aliases are alike if the aliases and their arguments are. If not, they may still be. */
  #aliasLoss(old: ts.Type, now: ts.Type): Loss {
    if (old.aliasTypeArguments && now.aliasTypeArguments) {
      const [a, b] = [old, now].map(type => this.#checker.getDeclaredTypeOfSymbol(type.aliasSymbol!))
      const isUse = a !== old || b !== now
      if (isUse && !(this.loss(a, b) ?? this.#argumentsLoss(old.aliasTypeArguments, now.aliasTypeArguments)))
        return undefined
    }
    return this.#unionLoss(old, now)
  }

  #argumentsLoss(old: readonly ts.Type[], now: readonly ts.Type[]): Loss {
    return firstLoss(old, (type, i) => (now[i] ? this.loss(type, now[i]) : ' has lost a type argument'))
  }

  /** The members of a union, and the branches of a conditional type. */
  #alternatives(type: ts.Type, seen = new Set<ts.Type>()): ts.Type[] {
    if (seen.has(type) || type.flags & TypeFlags.Never) return []
    seen.add(type)
    if (type.flags & TypeFlags.Substitution)
      return this.#alternatives((type as ts.SubstitutionType).baseType, seen)
    if (type.isUnion()) return type.types.flatMap(each => this.#alternatives(each, seen))
    if (!(type.flags & TypeFlags.Conditional)) return [type]
    const { trueType, falseType } = (type as ts.ConditionalType).root.node
    return [trueType, falseType].flatMap(node =>
      this.#alternatives(this.#checker.getTypeFromTypeNode(node), seen),
    )
  }

  #unionLoss(old: ts.Type, now: ts.Type): Loss {
    const [before, after] = [this.#alternatives(old), this.#alternatives(now)]
    if (before[0] === old && after[0] === now) return this.#singleLoss(old, now)
    const isObject = (type: ts.Type) => type.flags & (TypeFlags.Object | TypeFlags.Intersection)
    return firstLoss(before, member => {
      if (after.some(each => !this.loss(member, each))) return undefined
      const [successor, rival] = after.filter(isObject)
      return isObject(member) && successor && !rival ? this.loss(member, successor) : this.#gone(member)
    })
  }

  #gone(type: ts.Type): Loss {
    return ` has lost ${this.#checker.typeToString(type)}`
  }

  #singleLoss(old: ts.Type, now: ts.Type): Loss {
    const checker = this.#checker
    if (old.flags & (DEFERRED | ANYTHING | TypeFlags.UniqueESSymbol)) return undefined
    if (old.isIntersection()) return firstLoss(old.types, part => this.loss(part, now))
    if (now.isIntersection() && now.types.some(part => !this.loss(old, part))) return undefined
    if (old.flags & TypeFlags.TypeParameter) {
      if (now.flags & (DEFERRED | ANYTHING)) return undefined
      if (!(now.flags & TypeFlags.TypeParameter)) return this.#gone(old)
      const [before, after] = [old, now].map(type => type.getConstraint())
      return before && after && this.loss(before, after)
    }
    if (!(old.flags & TypeFlags.Object))
      return checker.isTypeAssignableTo(old, now) ? undefined : this.#gone(old)

    const [before, after] = [old, now].map(type => this.#instance(type))
    const isArray = checker.isArrayLikeType(old) && checker.isArrayLikeType(now)
    if (before && after && (isArray || !this.#isForeign(before.target)) && before.target !== old)
      return (
        (isArray ? undefined : this.loss(before.target, after.target)) ??
        this.#argumentsLoss(before.args, after.args)
      )
    if (before && this.#isForeign(before.target))
      return before.target === after?.target ? this.#argumentsLoss(before.args, after.args) : this.#gone(old)
    return this.#membersLoss(old, now) ?? this.#signaturesLoss(old, now)
  }

  /** A class, an interface or a tuple, with its type arguments. */
  #instance(type: ts.Type): { target: ts.Type; args: readonly ts.Type[] } | undefined {
    const { objectFlags = 0, target } = type as ts.TypeReference
    if (!(type.flags & TypeFlags.Object)) return undefined
    if (!(objectFlags & ObjectFlags.Reference))
      return objectFlags & ObjectFlags.ClassOrInterface ? { target: type, args: [] } : undefined
    const args = this.#checker.getTypeArguments(type as ts.TypeReference)
    return { target, args: args.slice(0, target.typeParameters?.length ?? 0) }
  }

  /** The type belongs to JavaScript or to a host library. */
  #isForeign(type: ts.Type): boolean {
    return type.getSymbol()?.declarations?.[0].getSourceFile() !== this.#report
  }

  #membersLoss(old: ts.Type, now: ts.Type): Loss {
    const checker = this.#checker
    const members = new Map(now.getProperties().map(member => [nameOf(member), member]))
    // A member that is named with a sentence is the text of a compile error, which may be reworded.
    const promised = old
      .getProperties()
      .filter(each => !each.name.includes(' ') && !isInternal(each.declarations?.[0]))
    return (
      firstLoss(promised, member => {
        const name = nameOf(member)
        const successor = members.get(name)
        if (!successor) return `.${name} is gone`
        if (isOptional(member) && !isOptional(successor)) return `.${name} is required`
        return at(`.${name}`, this.loss(checker.getTypeOfSymbol(member), checker.getTypeOfSymbol(successor)))
      }) ??
      firstLoss(checker.getIndexInfosOfType(old), ({ keyType, type }) => {
        const successor = checker.getIndexInfosOfType(now).find(each => each.keyType === keyType)
        return at('[key]', successor ? this.loss(type, successor.type) : ' is gone')
      })
    )
  }

  /** Each overload needs a successor of its own, and in the same order, which decides the one that is called. */
  #signaturesLoss(old: ts.Type, now: ts.Type): Loss {
    return firstLoss([ts.SignatureKind.Call, ts.SignatureKind.Construct], kind => {
      const before = this.#checker
        .getSignaturesOfType(old, kind)
        .filter(each => !isInternal(each.declaration))
      const after = this.#checker.getSignaturesOfType(now, kind)
      if (before.length === 1 && after.length === 1) return this.#signatureLoss(before[0], after[0])
      let last = -1
      return firstLoss(before, signature => {
        last = after.findIndex((each, i) => i > last && !this.#signatureLoss(signature, each))
        return last < 0 ? ` has lost the overload ${this.#checker.signatureToString(signature)}` : undefined
      })
    })
  }

  #signatureLoss(old: ts.Signature, now: ts.Signature): Loss {
    const checker = this.#checker
    const needed = ({ parameters }: ts.Signature) =>
      parameters
        .map(parameter => parameter.valueDeclaration as ts.ParameterDeclaration)
        .filter(node => !node.questionToken && !node.dotDotDotToken).length
    // A callback may be given more arguments. Only a function or a method may not ask for more.
    const isCallback = old.declaration && ts.isFunctionTypeNode(old.declaration)
    if (!isCallback && needed(now) > needed(old)) return '() needs more arguments'
    return (
      firstLoss(old.parameters, (parameter, i) => {
        const successor = now.parameters[i]
        const loss =
          successor && this.loss(checker.getTypeOfSymbol(parameter), checker.getTypeOfSymbol(successor))
        return at(`(${parameter.name})`, successor ? loss : ' is gone')
      }) ?? at('()', this.loss(old.getReturnType(), now.getReturnType()))
    )
  }
}
