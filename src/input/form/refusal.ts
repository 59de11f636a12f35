import { describe } from '../../errors/error.js'
import { reject } from '../resolve/issues.js'

/** Refuses one value. The form catches this, and adds the field's name. */
export function rejectValue(value: unknown, cause: string): never {
  reject(`${describe(value)} ${cause}`)
}
