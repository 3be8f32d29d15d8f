// Limits on what a short text can expand to. Each is far above real use.

/** Macros expanded within macros. The Analyzer has the same limit. */
export const MAX_MACRO_DEPTH = 20;

/** Nodes that macros and meta quantifiers may add to one declaration. */
export const MAX_EXPANSION = 200_000;

/** Levels of an expression once its macros are expanded. */
export const MAX_NESTING = 600;

/** Declarations in a chain where each needs the next, such as signatures that extend one another. */
export const MAX_CHAIN = 200;

/** Modules opened, directly or not, counting each list of arguments. */
export const MAX_MODULES = 2000;

/** Columns of a relation. */
export const MAX_ARITY = 200;
