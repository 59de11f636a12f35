/** The hexadecimal digits that stand for bytes in a tree. They order as the bytes do. */
export function toHex(bytes: Uint8Array): string {
  let hex = ''
  for (const byte of bytes) hex += byte.toString(16).padStart(2, '0')
  return hex
}

export function fromHex(hex: string): Uint8Array {
  return Uint8Array.from(hex.match(/../g) ?? [], digits => parseInt(digits, 16))
}

/** Hexadecimal digits in lower case, or nothing for other text. */
export function parseHex(text: string): string | undefined {
  return text.length % 2 || /[^\da-f]/i.test(text) ? undefined : text.toLowerCase()
}

/** Also true of a `Buffer`, and of the arrays of another realm. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array'
}
