/** The code blocks of one language in a Markdown page. */
export function samplesOf(text, language) {
  const blocks = [...text.matchAll(/^```(\w+)\n(.*?)^```/gms)];
  return blocks.filter(([, name]) => name === language).map(([, , sample]) => sample);
}
