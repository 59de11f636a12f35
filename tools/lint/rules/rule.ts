import type { TSESLint } from '@typescript-eslint/utils'

export type Rule<Message extends string> = TSESLint.RuleModule<Message>
export type Suggestions<Message extends string> = TSESLint.SuggestionReportDescriptor<Message>[]

/** The `meta` that all our rules share. They suggest and never fix, as each mend changes which rows are selected. */
export const metaOf = <Message extends string>(
  description: string,
  messages: Record<Message, string>,
): Rule<Message>['meta'] => ({
  type: 'problem',
  docs: { description },
  hasSuggestions: true,
  schema: [],
  messages,
})
