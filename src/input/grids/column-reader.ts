import type { Entity } from '../../model/entity.js'
import { findMember, unknownName, visibleNames, type Access } from '../resolve/access.js'
import type { Place } from '../resolve/issues.js'
import type { Term } from '../resolve/term.js'
import { Column } from './column.js'
import { Reader, type ReaderOptions } from './reader.js'

/** A reader that finds a column by the path of its field. */
export class ColumnReader extends Reader {
  readonly #separators: readonly string[]

  /** `separators` may stand between a relation and its member in the name of a column. */
  constructor(entity: Entity, options: ReaderOptions, separators = ['.']) {
    super(entity, options)
    this.#separators = separators
  }

  column(path: string, place: Place, row = this.resolver.root): Column {
    let term: Term = { ...row, place }
    for (let rest: string | undefined = path; rest !== undefined;) {
      const name: string = term.access ? this.#firstName(term.access, rest, place) : rest
      term = this.resolver.member(term, name, place)
      rest = name === rest ? undefined : rest.slice(name.length + 1)
    }
    return new Column(this, term)
  }

  /** A member's own name may hold a separator, so the whole path is tried first. */
  #firstName(access: Access, path: string, place: Place): string {
    if (findMember(access, path, place)) return path
    const names = visibleNames(access)
    const leads = (name: string): boolean =>
      this.#separators.some(mark => path.startsWith(name + mark)) && !!findMember(access, name)!.access
    return names.find(leads) ?? unknownName(path, names, place)
  }
}
