/** IANA's phrases for the statuses from 400 on. It has not assigned those that are blank. */
const PHRASES = [
  'Bad Request', // 400
  'Unauthorized',
  'Payment Required',
  'Forbidden',
  'Not Found',
  'Method Not Allowed',
  'Not Acceptable',
  'Proxy Authentication Required',
  'Request Timeout',
  'Conflict',
  'Gone', // 410
  'Length Required',
  'Precondition Failed',
  'Content Too Large',
  'URI Too Long',
  'Unsupported Media Type',
  'Range Not Satisfiable',
  'Expectation Failed',
  '',
  '',
  '', // 420
  'Misdirected Request',
  'Unprocessable Content',
  'Locked',
  'Failed Dependency',
  'Too Early',
  'Upgrade Required',
  '',
  'Precondition Required',
  'Too Many Requests',
  '', // 430
  'Request Header Fields Too Large',
];

/** The phrase of a client error. */
export function phraseOf(status: number): string {
  return (status === 451 ? 'Unavailable For Legal Reasons' : PHRASES[status - 400]) || 'Invalid Request';
}
