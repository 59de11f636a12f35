import { PredikitError } from '../../errors/error.js'
import { elementOf } from '../../model/entity.js'
import { foldCase } from '../../values/text.js'
import { readLabel as labelNamed } from '../resolve/convert.js'
import type { Term } from '../resolve/term.js'
import { ORDER, type Parser } from './parser.js'
import { takeQualified, type QualifiedName } from './qualified-name.js'

// Reads `Level.High`. A model does not know the enum's name in .NET, so the label counts only beside an enum that has it.

const MOST_NAMES = 10
const COMPARISON = /[=!]==?|<[=>]?|>=?|=|(?:eq|ne|[gl][te])\b/iy

const labelsOf = ({ node }: Term): readonly string[] | undefined =>
  (elementOf(node.typing) ?? node.typing).values

function takeName(parser: Parser): QualifiedName | undefined {
  const name = takeQualified(parser, MOST_NAMES)
  return parser.scanner.peek(/[.(]/y) ? undefined : name
}

function labelOf(parser: Parser, { names, place }: QualifiedName, peer: Term): Term | undefined {
  const labels = labelsOf(peer)
  const text = names.at(-1)!
  // Without such a label it is more likely a misspelt path, unless it starts with the name of a field.
  const isMeant =
    labels?.some(label => foldCase(label) === foldCase(text)) ||
    parser.rowsWith({ text: names[0]!, place }).length > 0
  return labels && isMeant
    ? parser.resolver.value(labelNamed(text, labels, true, place), place, true)
    : undefined
}

/** Reads a label that follows its enum: `level == Level.High`. */
export function readLabel(parser: Parser, peer: Term): Term | undefined {
  return parser.scanner.attempt(() => {
    const name = labelsOf(peer) && takeName(parser)
    return name && labelOf(parser, name, peer)
  })
}

/** Reads a label that comes before its enum: `Level.High == level`. */
export function readLeadingLabel(parser: Parser): Term | undefined {
  const { scanner } = parser
  return scanner.attempt(() => {
    const name = takeName(parser)
    const peer = name && scanner.lookAhead(() => scanner.take(COMPARISON) && peerOf(parser))
    return peer && labelOf(parser, name, peer)
  })
}

/** After a fault the name is read as a path, which fails in turn. So the first fault in the text is the one reported. */
function peerOf(parser: Parser): Term | undefined {
  try {
    return parser.expression(ORDER)
  } catch (error) {
    if (error instanceof PredikitError && error.code === 'input') return undefined
    throw error
  }
}
