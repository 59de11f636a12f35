/** JavaScript source without its spaces and comments. Each string, regular expression or template text is `"`. */
export interface Tokens {
  readonly texts: readonly string[]
  /** For each token, the index of the bracket that is open around it. A bracket's own is the one outside it. */
  readonly opener: readonly (number | undefined)[]
  /** For the index of each opening bracket, that of its closing one. */
  readonly closer: readonly (number | undefined)[]
}

/** Begins a name, a keyword or a number: anything but a sign of ASCII. A name may hold `\u00f6`. */
export const WORD = /^[^!"%-/:-@[\]^`{-~]/

/** Stands for each name after a dot, which is neither a variable nor a keyword. */
export const PROPERTY = '#'

const TOKEN =
  /(\s+|\/\/.*|\/\*[^]*?\*\/)|("(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*')|\d[\w.]*|[^\s!"%-/:-@[\]^`{-~]+|\.\.\.|=>|\?\.(?!\d)|([|?&])\3=?|\+\+|--|[!=<>]=*|./y
const TEMPLATE_TEXT = /(?:[^`\\$]|\\[^]|\$(?!\{))*(`|\$\{)/y
const REGEXP_REST = /(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/\w*/y

/** After these, only a parser can tell a division from a regular expression. */
const UNCLEAR = /^(\}|\+\+|--|of|yield|await|extends)$/
const STATEMENT = /^(if|while|for|with|await)$/
const KEYWORD_BEFORE_OPERAND = /^(return|typeof|case|else|in|instanceof|void|delete|throw|do|new)$/

/** Splits the source of a function, which is known to be valid. It gives nothing where it would have to guess. */
export function tokenize(source: string): Tokens | undefined {
  const texts: string[] = []
  const opener: (number | undefined)[] = []
  const closer: number[] = []
  let open: number | undefined
  let closed = 0
  let position = 0
  let startsLine = false

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = position
    const match = pattern.exec(source)
    position = pattern.lastIndex
    return match
  }

  function add(text: string): void {
    if (/^[)\]}]/.test(text)) {
      closed = open!
      closer[closed] = texts.length
      open = opener[closed]
    }
    opener.push(open)
    if (/[([{]/.test(text)) open = texts.length
    texts.push(text)
    startsLine = false
  }

  while (position < source.length) {
    const match = take(TOKEN)
    if (!match) return undefined
    const [text, space, string] = match
    if (space) {
      startsLine ||= space.includes('\n')
    } else if (text === '`' || (text === '}' && texts[open!] === '${')) {
      if (text === '}') add(text)
      const end = take(TEMPLATE_TEXT)?.[1]
      if (!end) return undefined
      add(end === '`' ? '"' : end)
    } else if (text === '/') {
      const last = texts.at(-1)!
      const divides = /^[")\]]/.test(last) || (WORD.test(last) && !KEYWORD_BEFORE_OPERAND.test(last))
      // A statement may begin with a regular expression: after `if (a)`, or on a line of its own.
      const unclear = UNCLEAR.test(last) || (last === ')' && STATEMENT.test(texts[closed - 1]!))
      if (unclear || (divides ? startsLine : !take(REGEXP_REST))) return undefined
      add(divides ? text : '"')
    } else {
      add(string ? '"' : WORD.test(text) && /^\??\.$/.test(texts.at(-1)!) ? PROPERTY : text)
    }
  }
  return open === undefined ? { texts, opener, closer } : undefined
}
