import album from '../../album.json' with { type: 'json' };

const LANGUAGES = {
  en: 'English',
  cs: 'Čeština',
  de: 'Deutsch',
  es: 'Español',
  fr: 'Français',
  id: 'Bahasa Indonesia',
  ja: '日本語',
  pl: 'Polski',
  pt: 'Português',
  sk: 'Slovenčina',
  zh: '中文',
};

const options = Object.entries(LANGUAGES).map(([tag, name]) => `<option value="${tag}">${name}</option>`);

export const html: string = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>fetch-api-forms</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/page.css">
<script type="module" src="/page.js"></script>
<header>
  <h1>fetch-api-forms</h1>
  <p>Change the album, or break it, and see what the form answers.</p>
  <a href="/upload">Upload a large file</a>
  <a href="/docs">API docs</a>
</header>
<main>
  <form class="card">
    <h2><label for="album">POST /albums</label></h2>
    <textarea id="album" spellcheck="false" wrap="off">${JSON.stringify(album, null, 2)}</textarea>
    <div class="controls">
      <label>Cover <input id="cover" type="file" accept="image/*"></label>
      <label>Language <select id="language">${options.join('')}</select></label>
      <button>Send</button>
    </div>
  </form>
  <section class="card" aria-live="polite">
    <h2>Response <span id="status"></span></h2>
    <div id="result"><p class="hint">Nothing has been sent yet.</p></div>
  </section>
</main>
</html>`;
