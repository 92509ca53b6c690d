// The English messages, as [code, text, variant]. Each is its own export, so a bundle holds only those that it uses.
// A catalogue translates them under the key `code`, or `code.variant`.

// The request as a whole
export const summary = [
  'problem',
  { by: 'count', one: '{count} value is not valid.', other: '{count} values are not valid.' },
] as const;
export const cutShort = ['problem', 'The list of errors is cut short at {max}.', 'cut_short'] as const;
export const unreadable = ['parse_error', 'The body is not valid {format}.'] as const;
export const badJson = ['parse_error', 'The JSON has a syntax error at line {line}, column {column}.', 'json'] as const;
export const badText = [
  'parse_error',
  'The text is not valid {charset}. Send UTF-8, or name the charset in Content-Type.',
  'charset',
] as const;
export const maybeBadText = [
  'parse_error',
  'The text has U+FFFD, which may stand for bytes that are not UTF-8. Send valid UTF-8 with a Content-Length.',
  'replaced',
] as const;
export const badEscapes = [
  'parse_error',
  'The value of "{key}" is not valid UTF-8. Percent-encode it as UTF-8.',
  'escapes',
] as const;
export const interrupted = ['parse_error', 'The body ended before it was complete.', 'interrupted'] as const;
export const keyConflict = ['parse_error', 'The key "{key}" has both a value and nested keys.', 'key'] as const;
export const listConflict = [
  'parse_error',
  'The key "{key}" has a whole list as JSON, and more values beside it.',
  'list',
] as const;
export const noBoundary = [
  'parse_error',
  'Content-Type names no boundary for the multipart body. Let the client set that header by itself.',
  'no_boundary',
] as const;
export const otherBoundary = [
  'parse_error',
  'The multipart body does not have the boundary that Content-Type names.',
  'other_boundary',
] as const;
export const noPart = [
  'parse_error',
  'No part of the multipart body can be found. End each line with CR LF.',
  'no_part',
] as const;
export const unclosedMultipart = [
  'parse_error',
  'The multipart body ends before its closing boundary.',
  'unclosed',
] as const;
export const endlessHeaders = [
  'parse_error',
  'The headers of part {part} of the multipart body do not end in a blank line within {max} bytes.',
  'part_headers',
] as const;
export const unnamedPart = [
  'parse_error',
  'Part {part} of the multipart body has no name in its Content-Disposition.',
  'part_name',
] as const;
export const badPartEncoding = [
  'parse_error',
  'Part {part} of the multipart body is not valid {format}.',
  'part_encoding',
] as const;
export const badPartName = [
  'parse_error',
  'The name or file name of part {part} of the multipart body is not valid in its charset. Send UTF-8.',
  'part_charset',
] as const;
export const bodyTooLarge = ['body_too_large', 'The body is over the limit of {max} bytes.'] as const;
export const tooDeep = ['too_deep', 'The data is nested more than {max} levels deep.'] as const;
export const tooManyValues = ['too_many_values', 'The data has more than {max} values.'] as const;
export const tooHeavy = [
  'too_many_values',
  'The data has too many dates, files or objects for one request. Send it in smaller parts.',
  'heavy',
] as const;
export const unsupported = ['unsupported_media_type', 'Set {header} to one of: {accepted}.'] as const;
export const unsupportedCharset = [
  'unsupported_media_type',
  'The charset "{charset}" is not supported. Use UTF-8, UTF-16 or a code page such as windows-1250.',
  'charset',
] as const;
export const looksLikeJson = [
  'unsupported_media_type',
  'The body looks like JSON. Set the header Content-Type: application/json. The accepted types are: {accepted}.',
  'json',
] as const;

// Any field
export const required = ['required', 'A value is required.'] as const;
export const nullValue = ['null', 'The value must not be null.'] as const;
export const wrongType = ['invalid', 'Send a JSON {type}.', 'type'] as const;
export const failedRule = ['invalid', 'The value fails the "{rule}" check.', 'rule'] as const;
export const unknownField = ['unknown_field', 'There is no such field.'] as const;

// Text
export const textTooShort = [
  'min_length',
  {
    by: 'min',
    one: 'Use at least {min} character, not {length}.',
    other: 'Use at least {min} characters, not {length}.',
  },
] as const;
export const textTooLong = [
  'max_length',
  {
    by: 'max',
    one: 'Use at most {max} character, not {length}.',
    other: 'Use at most {max} characters, not {length}.',
  },
] as const;
export const nullCharacter = ['null_characters_not_allowed', 'The text must not hold a NUL character.'] as const;
export const loneSurrogate = ['invalid', 'The text has half of a surrogate pair.', 'surrogate'] as const;
export const noMatch = ['invalid', 'The text does not have the expected form.', 'pattern'] as const;
export const notEmail = ['invalid', 'Send an email address, such as name@example.com.', 'email'] as const;
export const notUrl = ['invalid', 'Send a URL, such as https://example.com/page.', 'url'] as const;
export const notDomain = ['invalid', 'Send a domain name, such as example.com.', 'domain'] as const;
export const notSlug = ['invalid', 'Use only a to z, A to Z, digits, hyphens and underscores.', 'slug'] as const;
export const notUnicodeSlug = [
  'invalid',
  'Use only letters, digits, hyphens and underscores.',
  'unicode_slug',
] as const;
export const notUuid = ['invalid', 'Send a UUID of 32 hexadecimal digits.', 'uuid'] as const;
export const notIp = ['invalid', 'Send an {protocol} address.', 'ip'] as const;
export const notIntList = ['invalid', 'Send whole numbers separated by "{sep}".', 'int_list'] as const;

// Numbers
export const notInteger = ['invalid', 'Send a whole number, such as {example}.', 'integer'] as const;
export const notNumber = ['invalid', 'Send a number, such as {example}.', 'number'] as const;
export const unsafeInteger = ['unsafe_integer', 'The number is too large to be kept exactly.'] as const;
export const inexactNumber = [
  'unsafe_integer',
  'The number has too many digits to be read exactly. Send it as text.',
  'text',
] as const;
export const tooSmall = ['min_value', 'The value must be {min} or more.'] as const;
export const tooLarge = ['max_value', 'The value must be {max} or less.'] as const;
export const offStep = ['step_size', 'The value must go in steps of {step}, counted from {offset}.'] as const;
export const tooManyDigits = [
  'max_digits',
  { by: 'max', one: 'Use at most {max} digit in all.', other: 'Use at most {max} digits in all.' },
] as const;
export const tooManyDecimals = [
  'max_decimal_places',
  { by: 'max', one: 'Use at most {max} decimal place.', other: 'Use at most {max} decimal places.' },
] as const;
export const tooManyWholeDigits = [
  'max_whole_digits',
  {
    by: 'max',
    one: 'Use at most {max} digit before the decimal point.',
    other: 'Use at most {max} digits before the decimal point.',
  },
] as const;

// Dates and times
export const notDate = ['invalid', 'Send a date, such as {example}.', 'date'] as const;
export const notTime = ['invalid', 'Send a time, such as {example}.', 'time'] as const;
export const notDateTime = ['invalid', 'Send a date and time, such as {example}.', 'date_time'] as const;
export const spacedOffset = [
  'invalid',
  'The UTC offset has a space in place of its sign. In a form or a query, write + as %2B.',
  'offset',
] as const;
export const ambiguousTime = [
  'ambiguous_timezone',
  'The clocks in {timeZone} skip or repeat this time. Add a UTC offset.',
] as const;
export const notDuration = ['invalid', 'Send a duration, such as 1:15:30 or PT1H15M30S.', 'duration'] as const;
export const durationOverflow = ['overflow', 'The duration must stay within {max} days.'] as const;
export const missingDate = ['invalid_date', 'The date is missing.'] as const;
export const missingTime = ['invalid_time', 'The time is missing.'] as const;

// Choices
export const notMember = ['invalid', 'Send one of: {choices}.', 'enum'] as const;
export const notTruth = ['invalid', 'Send true or false.', 'boolean'] as const;
export const invalidChoice = ['invalid_choice', '"{value}" is not among the choices.'] as const;
export const invalidList = ['invalid_list', 'Send a list of choices.'] as const;
export const invalidKey = ['invalid_pk_value', '"{value}" cannot be a key.'] as const;

// Lists and objects
export const notList = ['not_list', 'Send a list.'] as const;
export const notDict = ['not_dict', 'Send an object.'] as const;
export const listTooShort = [
  'min_length',
  { by: 'min', one: 'Send at least {min} item, not {length}.', other: 'Send at least {min} items, not {length}.' },
  'list',
] as const;
export const listTooLong = [
  'max_length',
  { by: 'max', one: 'Send at most {max} item, not {length}.', other: 'Send at most {max} items, not {length}.' },
  'list',
] as const;
export const duplicateKey = ['duplicate_key', 'Another key stands for the same thing.'] as const;
export const notParts = ['invalid', 'Send a list with one value for each part ({count} in all).', 'parts'] as const;
export const incomplete = ['incomplete', 'A required part is missing.'] as const;

// Files and images
export const notFile = ['invalid', 'Send a file, a Data URI or BASE64 text.', 'file'] as const;
export const fileAsObject = [
  'invalid',
  'This is the empty object that JSON makes of a File. Send the file as multipart or as a Data URI.',
  'file_object',
] as const;
export const notDataUri = ['invalid_uri', 'Send a Data URI, such as data:text/plain;base64,SGk=.'] as const;
export const misplacedMark = [
  'invalid_uri',
  'Write ;base64, with a semicolon before it and a comma after it, between the type and the content.',
  'mark',
] as const;
export const notBase64 = ['invalid_uri', 'The file is not valid BASE64.', 'base64'] as const;
export const spacedBase64 = [
  'invalid',
  'The BASE64 text has spaces. In a form or a query, write each + as %2B.',
  'spaces',
] as const;
export const wrongMime = ['invalid_mime', 'The file type {received} is not accepted. Send one of: {allowed}.'] as const;
export const emptyFile = ['empty', 'The file has no content.'] as const;
export const fileTooLarge = ['max_length', 'The file has {length} bytes; the limit is {max}.', 'file'] as const;
export const fileOverLimit = ['max_length', 'The file is over the limit of {max} bytes.', 'stream'] as const;
export const tooManyFiles = ['too_many_values', 'There are too many files; the limit is {max}.', 'files'] as const;
export const wrongExtension = ['invalid_extension', 'The file name must end in one of: {allowed}.'] as const;
export const notImage = ['invalid_image', 'Send an image in one of these formats: {formats}.'] as const;
export const noImageFormat = [
  'invalid_image',
  'No image can be accepted here: the server cannot check any of the types that it allows.',
  'no_format',
] as const;
export const brokenImage = ['invalid_image', 'The {format} image is damaged or incomplete.', 'damaged'] as const;
export const tooManyPixels = ['max_pixels', 'The image has {pixels} pixels; the limit is {max}.'] as const;
export const tooWide = ['max_width', 'The image is {width} pixels wide; the limit is {max}.'] as const;
export const tooTall = ['max_height', 'The image is {height} pixels high; the limit is {max}.'] as const;

// Recurrence rules and GeoJSON
export const badRulePart = ['not_rrule', 'The recurrence rule is not valid at "{part}".'] as const;
export const missingRulePart = ['not_rrule', 'The recurrence rule lacks {part}.', 'missing'] as const;
export const clashingRuleParts = ['not_rrule', '{part} cannot be used with {other}.', 'clash'] as const;
export const notGeoJson = ['not_geojson', 'GeoJSON needs {expected} here.'] as const;
export const openRing = [
  'not_geojson',
  'A ring needs at least four positions, three of them distinct, and must end where it starts.',
  'ring',
] as const;
export const emptyGeometry = ['not_geojson', 'The geometry is empty: it has no positions.', 'empty'] as const;
export const offTheMap = [
  'not_geojson',
  'Longitude must be from {west} to {east}, and latitude from {south} to {north}.',
  'range',
] as const;
export const wrongCrs = ['not_geojson', 'The coordinates must be in EPSG:{srid}.', 'crs'] as const;
export const transformError = ['transform_error', 'The position cannot be transformed to EPSG:{srid}.'] as const;

// Databases
export const notUnique = ['unique', 'This value is already taken.'] as const;
export const notUniqueTogether = ['unique_together', 'This combination of {fields} is already taken.'] as const;
export const brokenConstraint = [
  'constraint',
  'The change breaks a rule of the database, or a link between its rows.',
] as const;
export const rowIsGone = ['constraint', 'The row has been deleted in the meantime.', 'gone'] as const;
export const notStorable = ['invalid', 'The database cannot store this value exactly.', 'storage'] as const;
export const tooLargeToStore = ['max_length', 'The value is too large for the database.', 'storage'] as const;
export const tooManyBytes = ['max_length', 'The text has {length} bytes; the limit is {max}.', 'bytes'] as const;
export const tooFewRows = ['too_few_forms', 'There are too few rows; the minimum is {min}.'] as const;
export const tooManyRows = ['too_many_forms', 'There are too many rows; the maximum is {max}.'] as const;

// Lists of rows
export const badCursor = [
  'invalid',
  'The cursor is damaged, or belongs to another order. Start again without it.',
  'cursor',
] as const;
export const tooManyWords = ['max_length', 'The search has too many words; the limit is {max}.', 'words'] as const;
