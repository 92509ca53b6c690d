export const uploadHtml: string = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Upload a recording</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/page.css">
<script type="module" src="/upload.js"></script>
<header>
  <h1>Upload a recording</h1>
  <p>A file of up to 120 MB goes into the store while it arrives.</p>
  <a href="/">Albums</a>
</header>
<form class="card short">
  <h2>POST /recordings <span id="status"></span></h2>
  <div class="controls">
    <label>Title <input id="title" name="title" value="Low Tide" required></label>
    <label>File <input id="audio" name="audio" type="file" required></label>
    <button>Upload</button>
  </div>
  <progress id="progress" aria-label="Uploaded" max="1" value="0"></progress>
  <div id="result" aria-live="polite"><p class="hint">Nothing has been sent yet.</p></div>
</form>
</html>`;

/** `fetch` does not tell how far an upload has got, and XMLHttpRequest does. */
export const uploadScript: string = `
const [form, button, progress, status, result] = ['form', 'button', '#progress', '#status', '#result'].map((selector) =>
  document.querySelector(selector),
);

function show(title, ok, ...content) {
  Object.assign(status, { textContent: title, className: ok ? 'good' : 'bad' });
  result.replaceChildren(...content.map((child) => {
    const line = document.createElement('p');
    line.append(child);
    return line;
  }));
}

form.addEventListener('submit', (event) => {
  event.preventDefault();
  const request = Object.assign(new XMLHttpRequest(), { responseType: 'json' });
  request.upload.onprogress = ({ loaded, total }) => {
    progress.value = loaded / total;
    show(Math.floor(progress.value * 100) + '%', true);
  };
  request.onload = () => {
    const { audio, errors = [] } = request.response ?? {};
    if (audio) show('201 Created', true, Object.assign(document.createElement('a'), { href: audio, textContent: 'Download it' }));
    else show(String(request.status), false, ...errors.map(({ pointer, message }) => pointer + ': ' + message));
  };
  request.onerror = () => show('No answer', false, 'The connection has been lost, or the file has been refused while it was sent.');
  request.onloadend = () => (button.disabled = false);
  button.disabled = true;
  request.open('POST', '/recordings');
  request.send(new FormData(form));
});
`;
