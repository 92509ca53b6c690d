export const script: string = `
const [album, cover, language, status, result] = ['album', 'cover', 'language', 'status', 'result'].map((id) =>
  document.getElementById(id),
);

// Whatever comes from the user or the server goes in as text, never as HTML.
function element(tag, className, ...children) {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
}

const keysOf = (pointer) =>
  pointer.split('/').slice(1).map((key) => decodeURIComponent(key).replaceAll('~1', '/').replaceAll('~0', '~'));

/** Writes a value line by line. Each error goes on the line that its keys lead to, which is added if it is missing. */
function lines(value, errors, label = '', depth = 0) {
  const nested = typeof value === 'object' && value !== null;
  const here = errors.filter(({ keys }) => !nested || keys.length === depth);
  const line = (text, shown = []) => {
    const notes = shown.map(({ message, code }) => element('span', 'error', message, element('small', '', code)));
    return element('div', shown.length ? 'line faulty' : 'line', element('code', '', '  '.repeat(depth) + text), ...notes);
  };
  if (!nested) return [line(label + (JSON.stringify(value)?.replace(/(?<=^.{60}).+/su, '…') ?? '(missing)'), here)];
  const below = errors.filter((error) => !here.includes(error));
  const isList = Array.isArray(value);
  const inner = [...new Set([...Object.keys(value), ...below.map(({ keys }) => keys[depth])])].flatMap((key) => {
    const own = below.filter(({ keys }) => keys[depth] === key);
    return lines(Object.hasOwn(value, key) ? value[key] : undefined, own, isList ? '' : JSON.stringify(key) + ': ', depth + 1);
  });
  return [line(label + (isList ? '[' : '{'), here), ...inner, line(isList ? ']' : '}')];
}

function parse(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function toDataUri(file) {
  return new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onload: () => resolve(reader.result), onerror: () => reject(reader.error) });
    reader.readAsDataURL(file);
  });
}

/** The text goes as it was typed, so that the server judges its syntax and its digits. */
async function body() {
  const data = parse(album.value);
  if (!cover.files[0] || typeof data !== 'object' || data === null || Array.isArray(data)) return album.value;
  const member = (Object.keys(data).length ? ',' : '') + '"cover":' + JSON.stringify(await toDataUri(cover.files[0]));
  return album.value.trimEnd().slice(0, -1) + member + '}';
}

async function send() {
  const text = await body();
  const headers = { 'Content-Type': 'application/json', 'Accept-Language': language.value };
  const response = await fetch('/albums', { method: 'POST', headers, body: text });
  const answer = await response.json();
  result.lang = response.headers.get('Content-Language') ?? '';
  if (response.ok) {
    const image = answer.cover ? [Object.assign(element('img', ''), { src: answer.cover, alt: 'The stored cover' })] : [];
    return [response.status + ' Created', true, [...image, ...lines(answer, [])]];
  }
  const errors = answer.errors.map((error) => ({ ...error, keys: keysOf(error.pointer) }));
  const places = response.status === 422 ? lines(parse(text), errors) : [];
  return [response.status + ' ' + answer.title, false, [element('p', 'detail', answer.detail), ...places]];
}

document.querySelector('form').addEventListener('submit', async (event) => {
  event.preventDefault();
  const button = document.querySelector('button');
  button.disabled = true;
  const [title, ok, content] = await send().catch((error) => ['No answer', false, [element('p', 'detail', error.message)]]);
  button.disabled = false;
  Object.assign(status, { textContent: title, className: ok ? 'good' : 'bad' });
  result.replaceChildren(...content);
  result.querySelector('.faulty')?.scrollIntoView({ block: 'nearest' });
});
`;
