// The bytes of heap that values take, which a request's budget counts. They are as measured on Node with the Temporal
// polyfill, where they are highest.

export const PARSED_VALUE = 40;
/** What a list or an object takes beyond that. */
export const PARSED_CONTAINER = 28;
/** Until it is cleaned: its token, its placeholder and its `LongNumber`. */
export const LONG_NUMBER = 200;

export const CLEANED_CONTAINER = 64;
export const DATE = 104;
export const CALENDAR_DATE = 152;
export const DURATION = 224;
/** A time of day, a file, or an instance of any other class. */
export const INSTANCE = 560;
