export const style: string = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f4f5f9, #14161d);
  --card: light-dark(#fff, #1e212b);
  --line: light-dark(#dfe2ec, #323747);
  --text: light-dark(#1c2030, #e7e9f2);
  --soft: light-dark(#5d647a, #a0a7bd);
  --accent: light-dark(#4338ca, #a5b4fc);
  --bad: light-dark(#b4232f, #ff9aa2);
  --good: light-dark(#14733e, #7ddba3);
  --code: 13px/1.55 ui-monospace, Menlo, Consolas, monospace;
}
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 1240px; padding: 20px; font: 15px/1.4 system-ui, sans-serif; background: var(--page); color: var(--text); }
header { display: flex; flex-wrap: wrap; gap: 4px 16px; align-items: baseline; margin-bottom: 16px; }
h1 { margin: 0; font-size: 22px; }
header p { flex: 1 1 280px; margin: 0; color: var(--soft); }
a { color: var(--accent); }
main { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr)); gap: 16px; }
.card { display: flex; flex-direction: column; height: max(480px, 100vh - 92px); overflow: hidden; background: var(--card); border: 1px solid var(--line); border-radius: 10px; }
.card.short { height: auto; }
progress { width: auto; margin: 4px 16px; accent-color: var(--accent); }
h2 { display: flex; justify-content: space-between; margin: 0; padding: 12px 16px; font-size: 14px; border-bottom: 1px solid var(--line); }
textarea { flex: 1; padding: 12px 16px; border: 0; resize: none; font: var(--code); background: none; color: inherit; outline-offset: -2px; }
.controls { display: flex; flex-wrap: wrap; gap: 12px; align-items: end; padding: 12px 16px; border-top: 1px solid var(--line); }
.controls label { display: grid; gap: 4px; font-size: 12px; color: var(--soft); }
input { width: 230px; }
select, ::file-selector-button { padding: 6px 10px; border: 1px solid var(--line); border-radius: 6px; background: var(--page); color: var(--text); }
button { margin-left: auto; padding: 8px 24px; border: 0; border-radius: 6px; font: inherit; font-weight: 600; background: var(--accent); color: var(--card); cursor: pointer; }
button:disabled { opacity: 0.6; }
#result { padding: 12px 0; overflow: auto; }
#result p { margin: 0 16px 8px; }
#result img { float: right; max-width: 140px; max-height: 140px; margin-right: 16px; border-radius: 8px; }
.hint { color: var(--soft); }
.detail, .bad { color: var(--bad); font-weight: 600; }
.good { color: var(--good); }
.line { display: flex; flex-wrap: wrap; gap: 0 16px; align-items: baseline; padding: 0 16px; }
.line code { font: var(--code); white-space: pre-wrap; overflow-wrap: anywhere; }
.faulty { background: color-mix(in srgb, var(--bad) 10%, transparent); box-shadow: inset 3px 0 var(--bad); }
.error { flex: 1 1 200px; font-size: 13px; color: var(--bad); }
.error small { margin-left: 8px; color: var(--soft); }
`;
